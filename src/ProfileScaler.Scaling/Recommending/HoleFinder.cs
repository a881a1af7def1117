using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Finds the holes: code that no candidate runs, that no test ran, or that is tested far too little.</summary>
/// <remarks>
/// A segment needs as many executions in test as use would give it in the same number of demands. Its rate in use is
/// the field profile's, or with no field profile, its maximum rate. The rules are this project's own, and
/// docs/recommending.md states them. Holes are advice only: no bound depends on them.
/// </remarks>
internal sealed class HoleFinder
{
    /// <summary>Code is under-tested if use runs it at least this many times as often as the tests do.</summary>
    private const double UnderTestedRatio = 10;

    /// <summary>A ratio of use to test that is within this of 1 differs from it only by rounding.</summary>
    private const double RatioTolerance = 1e-9;

    /// <summary>The share of a need that is ignored, so that a rounding error is not rounded up to a test.</summary>
    private const double NeedTolerance = 1e-12;

    private readonly RecommendationScope scope;
    private readonly MixProblem problem;

    /// <summary>The program's flow graph, or null if no profile has one.</summary>
    private readonly Lazy<ProgramLookup>? program;

    public HoleFinder(RecommendationScope scope, RecommendationOptions options)
    {
        this.scope = scope;
        problem = scope.Problem;

        SegmentTable?[] byPreference = [scope.Build, options.Test, .. scope.Sources];
        var recorded = byPreference.FirstOrDefault(table => table is { HasFlowGraph: true });
        if (recorded is not null)
        {
            program = new Lazy<ProgramLookup>(() => new ProgramLookup(recorded, options.Flow));
        }
    }

    /// <summary>The holes that remain after a plan, greatest share of the bound first.</summary>
    /// <param name="runs">The plan's runs of each candidate. It is empty if there is no plan.</param>
    public ImmutableArray<Hole> Find(double[] runs)
    {
        // With no tests to go by, the candidates' own recordings are the evidence.
        var testDemands = problem.DemandsAfter(runs);
        var hasTests = testDemands > 0;
        var demands = hasTests ? testDemands : scope.Sources.Sum(source => (double)(source.Demands ?? 0));
        var executions = problem.ExecutionsAfter(runs);

        var gaps = new List<Gap>();
        for (var segment = 0; segment < scope.Rows.Count; segment++)
        {
            // Without tests, only code that no candidate runs can be a hole.
            if (!hasTests && problem.Reached[segment])
            {
                continue;
            }

            var gap = Measure(segment, hasTests ? executions[segment] : 0, Math.Max(1, demands));
            if (gap is not null)
            {
                gaps.Add(gap);
            }
        }

        var sumOfTerms = gaps.Sum(gap => gap.Term);
        var groups = GapsThatAreHoles(gaps).GroupBy(KeyOf);
        var holes = groups.Select(group => Combine([.. group], sumOfTerms, demandsAreKnown: demands > 0));
        return [.. holes.OrderByDescending(hole => hole.Share).ThenByDescending(LengthOf)];
    }

    /// <summary>Compares a segment's executions in test with its need. It is null for code that cannot run.</summary>
    private Gap? Measure(int segment, double executions, double demands)
    {
        // Code that ran in the field plainly can run, so its maximum, which is costly to find, is not needed.
        var row = scope.Rows[segment];
        var fieldRate = problem.FieldRates?[segment];
        var maximumRate = fieldRate > 0 ? null : MaximumRate(row);
        if (maximumRate == 0)
        {
            return null;
        }

        // Where the maximum is unbounded, use could ask at least once per demand, and at least as often as the tests.
        var rateIfUnbounded = Math.Max(1, executions / demands);
        var rateInUse = fieldRate ?? maximumRate ?? rateIfUnbounded;
        var needed = demands * rateInUse;

        var effectiveExecutions = executions > 0 ? executions : MixProblem.ExecutionsIfNeverRun;
        var useToTestRatio = needed / effectiveExecutions;
        var kind = KindOfHole(segment, executions, useToTestRatio);
        var term = row.Segment.Length * useToTestRatio;

        // By Bishop (2002), eq. 10, x(j) = T · q'(j) − n(j) executions in module tests make the two rates equal.
        var lacking = (needed * (1 - NeedTolerance)) - executions;
        var moduleExecutions = Math.Max(1, Math.Ceiling(lacking));
        return new Gap(row.Segment, kind, executions, term, moduleExecutions);
    }

    /// <summary>The maximum rate that a table states, or else the flow graph's. It is null if none is known.</summary>
    private double? MaximumRate(SegmentRow row) => row.MaxRate ?? program?.Value.MaximumRate(row.Segment);

    /// <summary>Why a segment is a hole, or null if it is tested well enough.</summary>
    private HoleKind? KindOfHole(int segment, double executions, double useToTestRatio)
    {
        var neverTested = executions == 0;
        var needsMoreTests = neverTested || useToTestRatio > 1 + RatioTolerance;
        var missedByCandidates = problem.Candidates.Count > 0 && !problem.Reached[segment];
        if (needsMoreTests && missedByCandidates)
        {
            return HoleKind.Unreached;
        }

        if (neverTested)
        {
            return HoleKind.NeverTested;
        }

        return useToTestRatio >= UnderTestedRatio ? HoleKind.UnderTested : null;
    }

    /// <summary>The gaps that have a kind, each with the conditions that lead to it.</summary>
    private IEnumerable<Gap> GapsThatAreHoles(List<Gap> gaps)
    {
        foreach (var gap in gaps.Where(gap => gap.Kind is not null))
        {
            var conditions = program?.Value.ConditionsToReach(gap.Segment) ?? [];
            yield return gap with
            {
                Conditions = conditions,
            };
        }
    }

    private static HoleKey KeyOf(Gap gap) =>
        new(
            gap.Kind,
            gap.Segment.Assembly,
            gap.Segment.Method ?? gap.Segment.Id,
            string.Join('\n', gap.Conditions),
            gap.Executions
        );

    /// <summary>Makes one hole of gaps that have the same key.</summary>
    private static Hole Combine(List<Gap> gaps, double sumOfTerms, bool demandsAreKnown)
    {
        // Segments that have no source line come last.
        var segments = gaps.Select(gap => gap.Segment).OrderBy(segment => segment.Line ?? int.MaxValue);
        var share = sumOfTerms > 0 ? gaps.Sum(gap => gap.Term) / sumOfTerms : 0;
        double? moduleExecutions = demandsAreKnown ? gaps.Max(gap => gap.ModuleExecutions) : null;
        return new Hole(gaps[0].Kind!.Value, [.. segments], share, gaps[0].Conditions, moduleExecutions);
    }

    private static double LengthOf(Hole hole) => hole.Segments.Sum(segment => segment.Length);

    /// <summary>How one segment's tests compare with its use.</summary>
    /// <param name="Segment">The segment.</param>
    /// <param name="Kind">Why it is a hole, or null if it is not one.</param>
    /// <param name="Executions">Its executions in test.</param>
    /// <param name="Term">Its length times its ratio of use to test. Its term of S is in proportion to this.</param>
    /// <param name="ModuleExecutions">The executions that it lacks, rounded up, and at least 1.</param>
    private sealed record Gap(
        SegmentInfo Segment,
        HoleKind? Kind,
        double Executions,
        double Term,
        double ModuleExecutions
    )
    {
        /// <summary>What must hold to get there. It is looked up for holes only.</summary>
        public ImmutableArray<string> Conditions { get; init; } = [];
    }

    /// <summary>What the segments of one hole share: one method, reached in the same way and equally often.</summary>
    private sealed record HoleKey(
        HoleKind? Kind,
        string? Assembly,
        string Method,
        string Conditions,
        double Executions
    );
}

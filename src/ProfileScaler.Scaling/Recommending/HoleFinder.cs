using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Finds the holes: code that no candidate runs, that no test ran, or that is tested far too little.</summary>
/// <remarks>
/// A segment needs as many trials in test as use would give it in the same number of demands. Its rate in use is the
/// field profile's, or with no field profile, its maximum rate. The rules are this project's own, and
/// docs/how-to/choose-tests.md states them. Holes are advice only: no bound depends on them.
/// </remarks>
internal sealed class HoleFinder
{
    /// <summary>A ratio of use to test that is within this of 1 differs from it only by rounding.</summary>
    private const double RatioTolerance = 1e-9;

    /// <summary>
    /// With no field profile, code that this many tests reach is no hole. Every demand could enter almost any code, so
    /// the ratio alone would ask for a tenth of the suite at each line.
    /// </summary>
    private const double EnoughTestsWithoutField = 10;

    private readonly RecommendationScope scope;
    private readonly MixProblem problem;
    private readonly bool byReach;
    private readonly bool hasField;

    private readonly Task<ProgramLookup>? program;

    public HoleFinder(RecommendationScope scope, RecommendationOptions options, Task<ProgramLookup>? program)
    {
        this.scope = scope;
        this.program = program;
        problem = scope.Problem;
        byReach = scope.Choice.Model == EvidenceModel.Reach;
        hasField = options.Field is not null;
    }

    /// <summary>The program's flow graph, or null if no profile has one.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    private ProgramLookup? Program => program?.GetAwaiter().GetResult();

    /// <summary>Adds the holes that remain after a plan to a recommendation.</summary>
    /// <param name="advice">The recommendation.</param>
    /// <param name="runs">The plan's runs of each candidate. It is empty if there is no plan.</param>
    public Recommendation AddTo(Recommendation advice, double[] runs)
    {
        // With no tests to go by, the candidates' own recordings are the evidence.
        var testDemands = problem.DemandsAfter(runs);
        var hasTests = testDemands > 0;
        var demands = hasTests ? testDemands : scope.Sources.Sum(source => (double)(source.Demands ?? 0));
        var trials = problem.ExecutionsAfter(runs);

        var gaps = new List<Gap>();
        var startUp = new List<Gap>();
        var testedMethods = new HashSet<(string?, string)>();
        foreach (var (segment, row) in scope.Rows.Index())
        {
            var isTested = hasTests ? trials[segment] > 0 : scope.RunByAnyCandidate[segment];
            if (isTested)
            {
                testedMethods.Add((row.Segment.Assembly, row.Segment.Member));
            }

            // Without tests, only code that no candidate runs can be a hole.
            var gap = isTested && !hasTests ? null : Measure(segment, trials[segment], Math.Max(1, demands));
            if (gap is not null)
            {
                // One test can run start-up code for the first time, but no other test can run it again.
                var list = isTested && scope.IsStartUp[segment] ? startUp : gaps;
                list.Add(gap);
            }
        }

        var sumOfTerms = gaps.Concat(startUp).Sum(gap => gap.Term);
        double ShareOf(IEnumerable<Gap> part) => sumOfTerms > 0 ? part.Sum(gap => gap.Term) / sumOfTerms : 0;

        var groups = gaps.Where(gap => gap.Kind is not null).Select(WithConditions).GroupBy(KeyOf);
        var holes = groups.Select(group => Combine([.. group], ShareOf(group), demandsAreKnown: demands > 0));
        var methods = byReach ? HoleRanking.ByMethod(holes, testedMethods, hasField) : [];
        var ranked = byReach ? methods.SelectMany(method => method.Holes) : HoleRanking.ByShare(holes, hasField);
        return advice with { Holes = [.. ranked], Methods = methods, StartUpShare = ShareOf(startUp) };
    }

    /// <summary>Compares a segment's trials in test with its need. It is null for code that cannot run.</summary>
    private Gap? Measure(int segment, double trials, double demands)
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
        var mostInUse = byReach ? Math.Min(1, maximumRate ?? 1) : maximumRate ?? Math.Max(1, trials / demands);
        var gap = new Gap(row.Segment, trials, fieldRate ?? mostInUse, demands)
        {
            IsFirstUse = scope.IsFirstUse[segment],
        };
        return gap with { Kind = KindOfHole(segment, gap) };
    }

    /// <summary>The maximum rate that a table states, or else the flow graph's. It is null if none is known.</summary>
    private double? MaximumRate(SegmentRow row) => row.MaxRate ?? Program?.MaximumRate(row.Segment);

    /// <summary>Why a segment is a hole, or null if it is tested well enough.</summary>
    private HoleKind? KindOfHole(int segment, Gap gap)
    {
        var neverTested = gap.Trials == 0;
        var hasEnoughTests = byReach && !hasField && gap.Trials >= EnoughTestsWithoutField;
        var underTested = gap.UseToTestRatio >= Gap.UnderTestedRatio && !hasEnoughTests;
        var fallsShort = byReach ? underTested : gap.UseToTestRatio > 1 + RatioTolerance;
        var missedByCandidates = problem.Candidates.Count > 0 && !problem.Reached[segment];
        if ((neverTested || fallsShort) && missedByCandidates)
        {
            return HoleKind.Unreached;
        }

        if (neverTested)
        {
            return HoleKind.NeverTested;
        }

        return underTested ? HoleKind.UnderTested : null;
    }

    /// <summary>The conditions in generated code are in no source of the user's, so they are left out.</summary>
    private Gap WithConditions(Gap gap) =>
        program is null || gap.Segment.GeneratedMember is not null
            ? gap
            : gap with
            {
                Conditions = Program!.ConditionsToReach(gap.Segment),
            };

    private static HoleKey KeyOf(Gap gap)
    {
        var wholeMember = new HoleKey(gap.Segment.Assembly, gap.Segment.Member);
        return gap.Segment.GeneratedMember is not null
            ? wholeMember
            : wholeMember with
            {
                Kind = gap.Kind,
                Urgency = gap.Urgency,
                Conditions = string.Join('\n', gap.Conditions),
                Trials = gap.Trials,
            };
    }

    /// <summary>Makes one hole of gaps that have the same key. The worst of them gives its figures.</summary>
    private Hole Combine(List<Gap> gaps, double share, bool demandsAreKnown)
    {
        // Segments that have no source line come last.
        var segments = gaps.Select(gap => gap.Segment).OrderBy(segment => segment.Line ?? int.MaxValue);
        var worst = gaps.OrderBy(gap => gap.Urgency).ThenByDescending(gap => gap.UseToTestRatio).First();
        double? moduleTrials = demandsAreKnown ? gaps.Max(gap => gap.ModuleTrials) : null;
        return new Hole(worst.Kind!.Value, [.. segments], share, worst.Conditions, moduleTrials)
        {
            Urgency = worst.Urgency,
            Reach = byReach ? new HoleReach(worst.Trials, worst.RateInUse, TestsNeeded(worst)) : null,
        };
    }

    private long TestsNeeded(Gap gap)
    {
        if (gap.Trials == 0)
        {
            return 1;
        }

        var byRatio = gap.TestsToEndUnderTesting;
        var needed = hasField ? byRatio : Math.Min(byRatio, Math.Ceiling(EnoughTestsWithoutField - gap.Trials));
        return (long)Math.Max(1, needed);
    }

    /// <summary>
    /// What the segments of one hole share: one method, reached in the same way and equally often, or else one
    /// generated member.
    /// </summary>
    private sealed record HoleKey(
        string? Assembly,
        string Member,
        HoleKind? Kind = null,
        Urgency? Urgency = null,
        string Conditions = "",
        double Trials = 0
    );
}

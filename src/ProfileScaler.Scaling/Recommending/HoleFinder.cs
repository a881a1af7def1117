using ProfileScaler.Flow;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Finds the code that is tested far less than it is used: in the field profile, or with none, at its maximum rate.</summary>
internal sealed class HoleFinder
{
    private const double FarTooLittle = 10;

    private readonly RecommendationScope scope;
    private readonly MixProblem problem;
    private readonly Lazy<(ProgramModel Program, Dictionary<string, int> Rows)>? mapped;
    private readonly Lazy<double[]>? maximumRates;

    public HoleFinder(RecommendationScope scope, RecommendationOptions options)
    {
        (this.scope, problem) = (scope, scope.Problem);
        if (
            scope
                .Sources.Prepend(options.Test)
                .Prepend(scope.Build)
                .FirstOrDefault(table => table is { HasFlowGraph: true }) is
            { } recorded
        )
        {
            mapped = new(() =>
                (
                    new ProgramModel(recorded.Recording!, options.Flow),
                    recorded.Rows.Index().ToDictionary(entry => entry.Item.Segment.Id, entry => entry.Index)
                )
            );
            maximumRates = new(() => MaximumRates.Of(mapped.Value.Program));
        }
    }

    /// <param name="runs">The plan, if there is one. The holes are those that it leaves.</param>
    public ImmutableArray<Hole> Find(double[] runs)
    {
        // With no tests to go by, the candidates' own recordings are the evidence.
        var hasTests = problem.DemandsAfter(runs) > 0;
        var demands = hasTests ? problem.DemandsAfter(runs) : scope.Sources.Sum(table => (double)(table.Demands ?? 0));
        var executions = hasTests ? problem.ExecutionsAfter(runs) : null;
        List<Gap> gaps =
        [
            .. scope
                .Rows.Select(
                    (row, index) =>
                        executions is null && problem.Reached[index]
                            ? null
                            : Measure(row, index, executions?[index] ?? 0, Math.Max(1, demands))
                )
                .OfType<Gap>(),
        ];
        var total = gaps.Sum(gap => gap.Term);
        var guards = new Lazy<GuardChains>(() => new GuardChains(mapped!.Value.Program));
        ImmutableArray<string> ConditionsOf(Gap gap) => RowOf(gap.Segment) is { } row ? guards.Value.To(row) : [];
        return
        [
            .. gaps.Where(gap => gap.Kind is not null)
                .Select(gap => (Gap: gap, Conditions: ConditionsOf(gap)))
                .GroupBy(entry =>
                    (
                        entry.Gap.Kind,
                        entry.Gap.Segment.Assembly,
                        entry.Gap.Segment.Method ?? entry.Gap.Segment.Id,
                        string.Join('\n', entry.Conditions),
                        entry.Gap.Executions
                    )
                )
                .Select(group => new Hole(
                    group.Key.Kind!.Value,
                    [.. group.Select(entry => entry.Gap.Segment).OrderBy(segment => segment.Line ?? int.MaxValue)],
                    total > 0 ? group.Sum(entry => entry.Gap.Term) / total : 0,
                    group.First().Conditions,
                    demands > 0 ? group.Max(entry => entry.Gap.Shortfall) : null
                ))
                .OrderByDescending(hole => hole.Share)
                .ThenByDescending(hole => hole.Segments.Sum(segment => segment.Length)),
        ];
    }

    private Gap? Measure(SegmentRow row, int index, double executions, double demands)
    {
        // Where the maximum is unbounded, once per demand is the least that use could ask.
        var inField = problem.FieldRates?[index];
        var maximum =
            inField > 0
                ? null
                : row.MaxRate
                    ?? (
                        RowOf(row.Segment) is { } place && double.IsFinite(maximumRates!.Value[place])
                            ? maximumRates.Value[place]
                            : null
                    );
        if (maximum == 0)
        {
            return null;
        }

        var needed = demands * (inField ?? maximum ?? Math.Max(1, executions / demands));
        var ratio = needed / (executions > 0 ? executions : MixProblem.Unrun);
        HoleKind? kind =
            problem.Candidates.Count > 0 && !problem.Reached[index] && (executions == 0 || ratio > 1 + 1e-9)
                ? HoleKind.Unreached
            : executions == 0 ? HoleKind.NeverTested
            : ratio >= FarTooLittle ? HoleKind.UnderTested
            : null;

        // Eq. 10: x(j) = T · q'(j) − n(j) makes the two rates equal.
        return new Gap(
            row.Segment,
            kind,
            executions,
            row.Segment.Length * ratio,
            Math.Max(1, Math.Ceiling((needed * (1 - 1e-12)) - executions))
        );
    }

    private int? RowOf(SegmentInfo segment) =>
        mapped is not null && mapped.Value.Rows.TryGetValue(segment.Id, out var row) ? row : null;

    private sealed record Gap(SegmentInfo Segment, HoleKind? Kind, double Executions, double Term, double Shortfall);
}

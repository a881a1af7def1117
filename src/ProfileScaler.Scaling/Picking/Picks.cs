using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Scaling.Picking;

/// <summary>The field demands that, made into tests, lower the bound by reach the most.</summary>
/// <param name="Items">The picks, best first.</param>
/// <param name="Comparison">Where the tests stand now.</param>
/// <param name="Candidates">How many demands there were to choose from.</param>
/// <param name="Warnings">What weakens the picks, besides the comparison's own warnings.</param>
internal sealed record Picks(
    ImmutableArray<Pick> Items,
    Comparison Comparison,
    int Candidates,
    ImmutableArray<string> Warnings
)
{
    /// <summary>Whether an ordinal alone does not say which demand is meant.</summary>
    public bool NeedProcesses =>
        Comparison
            .Field.Recording!.KeptDemands.Where(demand => demand.File.Length == 0)
            .CountBy(demand => demand.Ordinal)
            .Any(ordinal => ordinal.Value > 1);
}

/// <summary>One field demand to make into a test.</summary>
/// <param name="Demand">The demand.</param>
/// <param name="Before">The bound by reach with the earlier picks, for N faults or else for one.</param>
/// <param name="After">The same with this pick too.</param>
/// <param name="NewlyTested">
/// The code that it enters and that neither a test nor an earlier pick does, most used first.
/// </param>
/// <param name="Strengthened">The tested segment on which it gains most, if there is one.</param>
internal sealed record Pick(
    KeptDemand Demand,
    double Before,
    double After,
    ImmutableArray<SegmentInfo> NewlyTested,
    SegmentInfo? Strengthened
);

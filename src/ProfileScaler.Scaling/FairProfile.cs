using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling;

/// <summary>How to find a fair profile.</summary>
public enum FairRule
{
    /// <summary>The whole-program optimum, which is fair on any graph.</summary>
    Optimum,

    /// <summary>
    /// Splits each decision in proportion to the length of code that each branch dominates. It is exact for nested
    /// branches only. Bishop (2002), eq. 9.
    /// </summary>
    Dominance,
}

/// <summary>
/// A test profile against which no use gives a scale factor S above 1, and how the recorded tests compare with it.
/// </summary>
/// <param name="Rule">How it was found.</param>
/// <param name="WorstScale">Its certificate: the largest S that any flow through the program gives against it.</param>
/// <param name="Segments">Every segment, in the profile's order.</param>
/// <param name="Decisions">Every decision that a demand can reach, the least fairly tested first.</param>
/// <param name="Assumptions">What the certificate takes for granted.</param>
/// <param name="Warnings">What weakens the result.</param>
public sealed record FairProfile(
    FairRule Rule,
    Figure WorstScale,
    ImmutableArray<FairSegment> Segments,
    ImmutableArray<FairDecision> Decisions,
    ImmutableArray<string> Assumptions,
    ImmutableArray<string> Warnings
)
{
    /// <summary>Whether some code has no known limit, so that the certificate does not cover every use.</summary>
    internal bool RestsOnObservedMeans { get; init; }
}

/// <summary>One segment's executions per demand, in the fair profile and in the recorded tests.</summary>
public sealed record FairSegment(SegmentInfo Segment, double FairRate, double TestRate);

/// <summary>How one decision splits among its outcomes, in the fair profile and in the recorded tests.</summary>
/// <param name="Segment">Where it starts.</param>
/// <param name="Condition">Its text, if the source was at hand.</param>
/// <param name="Outcomes">Its ways out.</param>
/// <param name="Shortfall">
/// The largest factor by which an outcome was taken less often than is fair, or null if no test got there.
/// </param>
public sealed record FairDecision(
    SegmentInfo Segment,
    string? Condition,
    ImmutableArray<FairOutcome> Outcomes,
    double? Shortfall
);

/// <summary>
/// One way out of a decision, with its shares of the decision's executions. A share is null where the counts do not
/// tell.
/// </summary>
public sealed record FairOutcome(string Label, SegmentInfo Target, double? FairShare, double? TestedShare)
{
    /// <summary>The ids of the decision's segments that lead to the target.</summary>
    internal ImmutableArray<string> Sources { get; init; } = [];
}

using ProfileScaler.Flow;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling;

/// <summary>What there is to choose from, and what to aim at. Give at most one budget or target.</summary>
public sealed record RecommendationOptions
{
    /// <summary>
    /// The tests done so far. If it was recorded per test and there are no candidates, its tests are the candidates.
    /// </summary>
    public SegmentTable? Test { get; init; }

    /// <summary>Module tests done so far.</summary>
    public IReadOnlyList<SegmentTable> Modules { get; init; } = [];

    /// <summary>
    /// The use to aim at. Without it, the aim is a fair mix, which holds up whichever candidate real use resembles.
    /// </summary>
    public SegmentTable? Field { get; init; }

    /// <summary>
    /// What can be run again. A suite that was recorded per test offers each of its tests, and any other profile is one
    /// scenario.
    /// </summary>
    public IReadOnlyList<SegmentTable> Candidates { get; init; } = [];

    /// <summary>
    /// Tests or scenarios of which no more cases are to be advised, by name, with <c>*</c> for any text. What they ran
    /// still counts as evidence.
    /// </summary>
    public IReadOnlyList<string> ExcludedTests { get; init; } = [];

    /// <summary>The model to go by. The default is reach if the test and candidate profiles all have it.</summary>
    public EvidenceModel? By { get; init; }

    /// <summary>The number of extra runs to share out.</summary>
    public long? Runs { get; init; }

    /// <summary>The time to share out, at each candidate's recorded speed.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>The scale factor to reach with the fewest runs.</summary>
    public double? TargetScale { get; init; }

    /// <summary>The rescaled bound to reach with the fewest runs. It needs <see cref="Faults"/>.</summary>
    public double? TargetBound { get; init; }

    /// <summary>N: the estimated number of faults.</summary>
    public double? Faults { get; init; }

    /// <summary>
    /// The limits on loops, recursions and calls. They give the maximum rates by which holes are judged when there is
    /// no field profile.
    /// </summary>
    public FlowOptions Flow { get; init; } = new();

    /// <summary>How many budgets and targets were given. More than one is an error.</summary>
    internal int Goals
    {
        get
        {
            bool[] given = [Runs.HasValue, Time.HasValue, TargetScale.HasValue, TargetBound.HasValue];
            return given.Count(isGiven => isGiven);
        }
    }
}

namespace ProfileScaler.Profiles;

/// <summary>How much one segment ran.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="Count">Its executions, or null if a table gave rates.</param>
/// <param name="Rate">q(j), its executions per demand, or null if a table gave counts and T is unknown.</param>
public sealed record SegmentRow(SegmentInfo Segment, long? Count, double? Rate)
{
    /// <summary>qmax(j), the most executions that one demand can cause, if a table gave it.</summary>
    public double? MaxRate { get; init; }

    /// <summary>
    /// r(j), the number of demands that are known to have entered it, or null if reach was not recorded. Where demands
    /// were sampled, it counts only those that were followed.
    /// </summary>
    public long? Reach { get; init; }

    /// <summary>
    /// p(j), the share of the demands that enter it, if that is known. Where it is not exact, it errs high.
    /// </summary>
    internal double? ReachShare { get; init; }

    /// <summary>Where its use comes from. Only a profile that was carried over has any that is not measured.</summary>
    internal UseOrigin Origin { get; init; }

    /// <summary>The share of the demands for which this version of its method was the one deployed.</summary>
    internal double Presence { get; init; } = 1;

    /// <summary>
    /// What it adds to L, the program's total length. No process runs more than one version of a method, so each
    /// version counts only by its <see cref="Presence"/>.
    /// </summary>
    internal double DeployedLength => Segment.Length * Presence;

    internal bool Ran => Count > 0 || Rate > 0;
}

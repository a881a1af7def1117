namespace ProfileScaler.Profiles;

/// <summary>How much one segment ran.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="Count">Its executions, or null if a table gave rates.</param>
/// <param name="Rate">q(j), its executions per demand, or null if a table gave counts and T is unknown.</param>
public sealed record SegmentRow(SegmentInfo Segment, long? Count, double? Rate)
{
    /// <summary>qmax(j), if a table gave it.</summary>
    public double? MaxRate { get; init; }

    /// <summary>The share of the demands for which this version of its method was the one deployed.</summary>
    internal double Presence { get; init; } = 1;

    /// <summary>Its part of L. Versions of one method share a length, since no process runs more than one.</summary>
    internal double DeployedLength => Segment.Length * Presence;

    internal bool Ran => Count > 0 || Rate > 0;
}

namespace ProfileScaler.Profiles.Exchange;

/// <summary>The values of <see cref="FleetRow.Kind"/>, each of which says what a row's amount counts.</summary>
internal static class FleetRowKind
{
    /// <summary>The profiles that were summed. The row's item is the version of the format.</summary>
    public const string Profiles = "profiles";

    public const string Demands = "demands";

    public const string Failures = "failures";

    /// <summary>The profiles that are incomplete.</summary>
    public const string Incomplete = "incomplete";

    /// <summary>The profiles that were merged from overlapping parts. The row is left out if there are none.</summary>
    public const string CountedTwice = "counted_twice";

    /// <summary>
    /// The profiles that cover a stretch, which is counted twice if there are several. The row's name is the process,
    /// its item is where the stretch starts, and its detail is where it ends.
    /// </summary>
    public const string Stretch = "stretch";

    public const string Processes = "processes";

    public const string PassedTests = "passed_tests";

    /// <summary>The profiles whose <see cref="Profile.DemandSources"/> is the row's item.</summary>
    public const string DemandSources = "demand_sources";

    /// <summary>The profiles that have a label. The row's name is its key, and the detail is its value.</summary>
    public const string Label = "label";

    /// <summary>The demands for which a build was instrumented. The row's detail is its map, in base64.</summary>
    public const string Build = "build";

    /// <summary>The executions of a segment. The row's item is the segment's index in its build.</summary>
    public const string Count = "count";

    /// <summary>The demands that entered a segment, whose index is the row's item. A reach of 0 has no row.</summary>
    public const string Reach = "reach";

    /// <summary>
    /// The demands that a build's reach rests on. The row's item is N, if one demand in N was followed.
    /// </summary>
    public const string ReachDemands = "reach_demands";

    /// <summary>A build's executions within those demands.</summary>
    public const string ReachExecutions = "reach_executions";

    /// <summary>
    /// The part of a build's demands that is from profiles with reach. Reach is read only if that is all.
    /// </summary>
    public const string ReachCovers = "reach_covers";

    /// <summary>The checksum of all the other rows.</summary>
    public const string Check = "check";
}

using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.ReportDocument;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports;

/// <summary>What a report is about.</summary>
/// <param name="Analysis">
/// The profiles, limits and goal. Without a test profile, the report holds only <see cref="Results"/>.
/// </param>
public sealed record ReportInputs(RecommendationOptions Analysis)
{
    /// <summary>The level of the confidence bound.</summary>
    public double Confidence { get; init; } = ConfidenceLevel.Default;

    /// <summary>Files that hold the <c>--json</c> output of <c>bound</c> or <c>plan</c>.</summary>
    public IReadOnlyList<string> Results { get; init; } = [];

    /// <summary>Folders to search for source files that have moved.</summary>
    public IReadOnlyList<string> SourceFolders { get; init; } = [];

    /// <summary>
    /// The test profile of a change's target branch. The report then leads with what the change does, and carries the
    /// field's use over to the tested build, as <see cref="Upcoming.CarryOver"/> does.
    /// </summary>
    public SegmentTable? Baseline { get; init; }

    /// <summary>What the user was told while the inputs were read, which the report must say too.</summary>
    internal IReadOnlyList<string> ReadingWarnings { get; init; } = [];

    /// <summary>Holds what was found against the user's gates.</summary>
    internal Func<Findings, List<GateVerdict>> Judge { get; init; } = _ => [];
}

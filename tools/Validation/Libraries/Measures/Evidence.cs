namespace Validation.Libraries.Measures;

/// <summary>All that was observed of one library. Every figure is computed from this.</summary>
/// <param name="Library">Its name and version.</param>
/// <param name="Comparison">What <c>compare</c> printed, less the segments that never ran.</param>
/// <param name="Files">The field.</param>
/// <param name="Reached">The segments that a demand enters after start-up, as positions in the comparison.</param>
/// <param name="Sites">How many faults those segments can have.</param>
/// <param name="Faults">The faults that were tried and counted.</param>
/// <param name="Voided">How many more were tried, and damaged static state.</param>
/// <param name="Splits">The divisions of the field.</param>
internal sealed record Evidence(
    string Library,
    ReachComparison Comparison,
    FieldFile[] Files,
    int[] Reached,
    int Sites,
    FaultOutcome[] Faults,
    int Voided,
    Split[] Splits
)
{
    public double Tests => Comparison.TestDemands;

    /// <summary>The faults that pass every test and fail in the field.</summary>
    public FaultOutcome[] Escaped() =>
        [.. Faults.Where(fault => fault.FailedTests == 0 && fault.FailedFiles.Length > 0)];

    public RankedSegment SegmentOf(FaultOutcome fault) => Comparison.Segments[fault.Segment];

    public double FieldFailureRate(FaultOutcome fault) => fault.FailedFiles.Length / (double)Files.Length;
}

/// <summary>What <c>compare</c> prints.</summary>
internal sealed record ReachComparison(
    double TestDemands,
    double Length,
    double UntestedShare,
    double ScaleFactor,
    double ReachScaleFactor,
    double ConfidenceBound,
    RankedSegment[] Segments
)
{
    public ReachComparison WithoutUnusedCode() =>
        this with
        {
            Segments = [.. Segments.Where(segment => segment.TestRate > 0 || segment.FieldRate > 0)],
        };
}

internal sealed record RankedSegment(
    string Id,
    string Method,
    double Length,
    double TestRate,
    double FieldRate,
    double Contribution,
    double TestReach,
    double FieldReachShare,
    double ReachContribution
);

/// <summary>A file's size in characters, and the segments that it enters.</summary>
internal sealed record FieldFile(int Size, int[] Segments);

internal enum FaultKind
{
    Constant,
    Negation,
    Boundary,
    DroppedStatement,
}

internal sealed record FaultOutcome(FaultKind Kind, int Segment, int FailedTests, int[] FailedFiles);

/// <summary>The files to choose from, and what <c>pick</c> chose of them, best first. The rest are held out.</summary>
internal sealed record Split(int[] Offered, int[] Picks);

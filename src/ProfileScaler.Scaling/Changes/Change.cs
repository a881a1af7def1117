using ProfileScaler.Profiles;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Scaling.Changes;

/// <summary>What a change, such as a pull request, does to the evidence for the field.</summary>
/// <param name="Before">The tests of the target branch against the field, without module tests.</param>
/// <param name="After">The same for the tests of the change.</param>
/// <param name="Lines">The lines that the change leaves untested and in use, the most used first.</param>
/// <param name="UntestedShare">The share of the field's demands that run those lines. It errs high.</param>
internal sealed record Change(
    Comparison Before,
    Comparison After,
    ImmutableArray<ChangedLine> Lines,
    double UntestedShare
)
{
    /// <summary>Two sums of the same terms can differ by this part, which is no change.</summary>
    private const double RoundingError = 1e-9;

    /// <summary>Tells which of the lines are untested only in part.</summary>
    public required UntestedParts Parts { get; init; }

    /// <summary>Whether module tests were given, which neither of its bounds counts.</summary>
    public bool LeavesOutModules { get; init; }

    /// <summary>The first code of each new method that is assumed to serve every demand.</summary>
    public ImmutableArray<SegmentInfo> NewInEveryDemand { get; init; } = [];

    /// <summary>Whether a line is new and is only assumed to run, since the field ran nothing in its place.</summary>
    public bool HasLineThatMayNotRun { get; init; }

    /// <summary>
    /// The bound in the field before the change. With no estimate of the faults, it is that for each fault.
    /// </summary>
    public double? BoundBefore(EvidenceModel? model) => AtMostOne(UncappedBound(Before, model));

    public double? BoundAfter(EvidenceModel? model) => AtMostOne(UncappedBound(After, model));

    /// <summary>
    /// The part by which the bound rises, if each line holds as many faults as before. With a fixed number of faults in
    /// all, it would fall when unused code is added, and rise when that is deleted. Null if it is not known.
    /// </summary>
    public double? Increase(EvidenceModel? model)
    {
        var before = UncappedBound(Before, model) * Before.Length;
        var after = UncappedBound(After, model) * After.Length;
        var increase = (after / before) - 1;
        if (increase is null || !double.IsFinite(increase.Value))
        {
            return null;
        }

        return Math.Abs(increase.Value) < RoundingError ? 0 : increase;
    }

    private static double? AtMostOne(double? bound) => bound > 1 ? 1 : bound;

    /// <summary>
    /// S · N/(eT), by one model or else the larger of those that both sides have. Bishop (2002), eq. 7.
    /// </summary>
    private double? UncappedBound(Comparison side, EvidenceModel? model)
    {
        var bothHaveReach = Before.ReachScaleFactor.Value is not null && After.ReachScaleFactor.Value is not null;
        var byReach = bothHaveReach ? side.ReachScaleFactor.Value : null;
        var scaleFactor = model switch
        {
            EvidenceModel.Reach => byReach,
            EvidenceModel.Executions => side.ScaleFactor,
            _ => Math.Max(side.ScaleFactor, byReach ?? 0),
        };
        return scaleFactor * (side.Options.Faults ?? 1) / (Math.E * side.Test.Demands);
    }
}

/// <summary>A line that the field will run and no test does, through the change's doing.</summary>
/// <param name="Row">Its segment's figures.</param>
/// <param name="Line">The line, which need not be the segment's first. Null without a PDB.</param>
/// <param name="Cause">What the change did.</param>
internal sealed record ChangedLine(ComparedSegment Row, int? Line, ChangeCause Cause)
{
    /// <summary>The segment, placed at this line.</summary>
    public SegmentInfo Segment => Row.Segment with { Line = Line };
}

/// <summary>Why an untested line is laid to a change.</summary>
internal enum ChangeCause
{
    /// <summary>The line is new, or was edited.</summary>
    Changed,

    /// <summary>The tests of the target branch ran it.</summary>
    NoLongerTested,

    /// <summary>The field would not have run it without the change.</summary>
    NewlyUsed,

    /// <summary>It was untested and in use before, and more demands may now reach it.</summary>
    UsedMore,
}

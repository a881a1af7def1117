using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling.Carrying;
using ProfileScaler.Scaling.Carrying.Pairing;
using ProfileScaler.Scaling.Carrying.Steps;
using ProfileScaler.Scaling.Comparing;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Scaling.Changes;

/// <summary>
/// Compares a change with its target branch. The field's use is carried over to both builds, and each untested segment
/// of the change is then looked up in the target branch, to tell new debt from old.
/// </summary>
internal sealed class ChangeAnalysis
{
    private readonly Comparison after;
    private readonly RecordedProgram earlier;
    private readonly RecordedProgram later;
    private readonly ProgramDiff diff;
    private readonly Dictionary<string, ComparedSegment> rowsBefore;

    /// <summary>
    /// For each segment that was untested and in use before, how many more of the demands may enter it.
    /// </summary>
    private readonly Dictionary<string, double> addedShares = [];

    private ChangeAnalysis(Comparison before, Comparison after)
    {
        this.after = after;
        earlier = new RecordedProgram(before.Field);
        later = new RecordedProgram(after.Field);
        diff = new ProgramDiff(earlier.Routines, later.Routines);
        rowsBefore = before.Segments.ToDictionary(row => row.Segment.Id);
    }

    /// <param name="comparison">The tests of the change, against a field profile that was carried over to them.</param>
    /// <param name="baseline">The test profile of the target branch.</param>
    /// <exception cref="Input.BadInputException">
    /// The baseline is empty, not a recording, or of another program.
    /// </exception>
    public static Change Of(Comparison comparison, SegmentTable baseline)
    {
        // Module tests are of the changed build. To credit them to that side alone would hide a rise in the bound.
        var options = comparison.Options with { Modules = [] };
        var before = Rescaling.Compare(baseline, Upcoming.CarryOver(comparison.Field, baseline), options);
        var hasModules = comparison.Options.Modules.Count > 0;
        var after = hasModules ? Rescaling.Compare(comparison.Test, comparison.Field, options) : comparison;

        var analysis = new ChangeAnalysis(before, comparison);
        var lines = analysis.FindLines();
        var rise = Use.Excess(after.UntestedShare, before.UntestedShare);
        var fromOldDebt = Math.Min(rise, analysis.addedShares.Values.Sum());
        var listed = lines.Where(line => line.Cause != ChangeCause.UsedMore || fromOldDebt > 0);
        var share = Math.Min(comparison.UntestedShare, analysis.ShareEntering(lines) + fromOldDebt);
        return new Change(before, after, [.. listed], share)
        {
            Parts = UntestedParts.Of(comparison),
            LeavesOutModules = hasModules,
            NewInEveryDemand =
            [
                .. analysis.NewInEveryDemand().OrderBy(each => each.Line).DistinctBy(each => each.Method),
            ],
            HasLineThatMayNotRun = analysis.HasLineThatMayNotRun(lines),
        };
    }

    private IEnumerable<SegmentInfo> NewInEveryDemand()
    {
        foreach (var routine in later.Routines.Where(routine => diff.CounterpartsOf(routine).Count == 0))
        {
            var rows = routine.Counts.Select((_, segment) => later.Row(routine, segment));
            var first = rows.FirstOrDefault(row => row.Segment.Length > 0);
            if (first is { Origin: UseOrigin.Bounded, ReachShare: >= 1 })
            {
                yield return first.Segment;
            }
        }
    }

    private bool HasLineThatMayNotRun(List<ChangedLine> lines)
    {
        var changed = lines
            .Where(line => line.Cause == ChangeCause.Changed)
            .Select(line => line.Segment.Id)
            .ToHashSet();
        return after.Field.Rows.Any(row => row.Origin == UseOrigin.Bounded && changed.Contains(row.Segment.Id));
    }

    private List<ChangedLine> FindLines()
    {
        var untested = after.Segments.Where(row => row.NeverTested).ToDictionary(row => row.Segment.Id);
        var lines = new List<ChangedLine>();
        foreach (var routine in later.Routines)
        {
            for (var segment = 0; segment < routine.Counts.Length; segment++)
            {
                if (untested.TryGetValue(later.Row(routine, segment).Segment.Id, out var row))
                {
                    lines.AddRange(LinesOf(routine, segment, row));
                }
            }
        }

        return [.. lines.OrderByDescending(line => line.Row.FieldReachShare).ThenBy(line => line.Cause)];
    }

    private IEnumerable<ChangedLine> LinesOf(Routine routine, int segment, ComparedSegment row)
    {
        var counterpart = diff.CounterpartsOf(routine).FirstOrDefault();
        if (counterpart is { Diff: null })
        {
            return IfWorse(row, RowsBefore(counterpart.Earlier, [segment]));
        }

        var steps = diff.GraphOf(routine).Steps.FindAll(step => step.Parts.Exists(part => part.Segment == segment));
        var changed = steps.FindAll(step =>
            counterpart is null || (!counterpart.IsUnchanged && !counterpart.Diff!.IsSame(step))
        );
        if (changed.Count > 0 || steps.Count == 0)
        {
            var lines = changed.Select(step => (int?)step.Span.Line).DefaultIfEmpty(row.Segment.Line);
            return lines.Distinct().Select(line => new ChangedLine(row, line, ChangeCause.Changed));
        }

        var oldSegments = steps.SelectMany(step => OldSegments(step, segment, counterpart!.Diff!));
        return IfWorse(row, RowsBefore(counterpart!.Earlier, oldSegments));
    }

    /// <summary>The earlier segments that held a statement's part. If it was cut otherwise, any might have.</summary>
    private static IEnumerable<int> OldSegments(Step step, int segment, MethodDiff methodDiff)
    {
        var oldParts = methodDiff.OldOf(step)?.Parts ?? [];
        var position = step.Parts.FindIndex(part => part.Segment == segment);
        var isKnown = oldParts.Count == step.Parts.Count || (position == 0 && oldParts.Count > 0);
        return isKnown ? [oldParts[position].Segment] : oldParts.Select(part => part.Segment);
    }

    private List<ComparedSegment> RowsBefore(Routine routine, IEnumerable<int> segments)
    {
        var ids = segments.Select(segment => earlier.Row(routine, segment).Segment.Id);
        return [.. ids.Select(rowsBefore.GetValueOrDefault).OfType<ComparedSegment>()];
    }

    /// <summary>An unchanged line is laid to the change only if it was not so bad before.</summary>
    private IEnumerable<ChangedLine> IfWorse(ComparedSegment row, List<ComparedSegment> before)
    {
        var oldDebt = before.FindAll(each => each.NeverTested);
        if (oldDebt.Count == 0)
        {
            var cause = before.Exists(each => each.TestRate > 0) ? ChangeCause.NoLongerTested : ChangeCause.NewlyUsed;
            return [new ChangedLine(row, row.Segment.Line, cause)];
        }

        var added = Use.Excess(row.FieldReachShare, oldDebt.Max(each => each.FieldReachShare));
        addedShares[row.Segment.Id] = added;
        return added > 0 ? [new ChangedLine(row, row.Segment.Line, ChangeCause.UsedMore)] : [];
    }

    /// <summary>The untested share as it would be if all the old debt were tested.</summary>
    private double ShareEntering(List<ChangedLine> lines)
    {
        var newDebt = lines.Where(line => line.Cause != ChangeCause.UsedMore).Select(line => line.Row).ToHashSet();
        var segments = UntestedDemands.KeepUntested(after.Segments, newDebt.Contains);
        return UntestedDemands.Of(after.Field, segments, after.Options.Confidence).Share;
    }
}

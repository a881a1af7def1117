using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// Refuses test and module profiles that hold the same executions, since adding them would overstate the testing. It
/// goes by content, so it finds a copy, a link, an export, and a recording that is also part of a merge.
/// </summary>
internal static class SeparateEvidence
{
    /// <exception cref="BadInputException">Two of the profiles hold the same executions.</exception>
    public static void Require(IReadOnlyList<SegmentTable> profiles)
    {
        foreach (var (index, later) in profiles.Index())
        {
            foreach (var earlier in profiles.Take(index))
            {
                RequireSeparate(earlier, later);
            }
        }
    }

    private static void RequireSeparate(SegmentTable first, SegmentTable second)
    {
        if (Stretch.Union([.. StretchesOf(first), .. StretchesOf(second)]).Overlap)
        {
            throw new BadInputException(
                $"{first.Name} and {second.Name} hold the same recording, which would count its tests twice. "
                    + "Give it once."
            );
        }

        if (!AreSeparateRuns(first, second) && HaveSameExecutions(first, second))
        {
            throw new BadInputException(
                $"{first.Name} and {second.Name} have the same count for every segment, so one is taken for a copy, "
                    + "which would count its tests twice. Give it once, or add separate tests up in one table."
            );
        }
    }

    // A profile's own stretches are joined first, since an overlap among those is a doubt of its own.
    private static ImmutableArray<Stretch> StretchesOf(SegmentTable table) =>
        Stretch.Union(table.Recording?.Stretches ?? []).Stretches;

    /// <summary>Two runs can give the same counts. Their processes, or else their durations, tell them apart.</summary>
    private static bool AreSeparateRuns(SegmentTable first, SegmentTable second)
    {
        if (NamesProcesses(first) && NamesProcesses(second))
        {
            return true;
        }

        var firstSeconds = first.Recording?.Seconds;
        var secondSeconds = second.Recording?.Seconds;
        return firstSeconds is not null && secondSeconds is not null && firstSeconds != secondSeconds;
    }

    private static bool NamesProcesses(SegmentTable table) => !StretchesOf(table).All(FileStretch.IsOne);

    private static bool HaveSameExecutions(SegmentTable first, SegmentTable second)
    {
        var inFirst = ExecutionsOf(first).ToHashSet();
        return inFirst.Count > 0 && inFirst.SetEquals(ExecutionsOf(second));
    }

    private static IEnumerable<(string Id, double Executions)> ExecutionsOf(SegmentTable table) =>
        from row in table.Rows
        let executions = table.Executions(row).GetValueOrDefault()
        where executions > 0
        select (row.Segment.Id, executions);
}

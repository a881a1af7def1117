namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// One profile's counts in terms of another build's segments. Methods with the same code have the same ids already.
/// Those whose IL differs and whose source does not, as between Debug and Release, are matched by position.
/// </summary>
/// <param name="Table">The counts. Its rows no longer follow its recording, so it has no flow graph.</param>
/// <param name="Shares">How much of the other build was found.</param>
/// <param name="Aliases">For each counter of the recording, by map id and index, the other build's segments that it also stands for.</param>
internal sealed record Alignment(
    SegmentTable Table,
    BuildMatch Shares,
    ILookup<(string MapId, int Counter), string> Aliases
)
{
    public static Alignment Of(SegmentTable source, SegmentTable target)
    {
        var matches =
            source.HasFlowGraph && target.HasFlowGraph ? ByPosition(source.Recording!, target.Recording!).ToList() : [];
        var counts = matches
            .AggregateBy(
                match => match.Id,
                0L,
                (total, match) => total + match.Counters.Sum(counter => match.Build.Counts[counter])
            )
            .ToDictionary();
        return new Alignment(
            counts.Count == 0 ? source : Projected(source, target, counts),
            BuildMatch.Of(source, target, counts.ContainsKey),
            matches
                .SelectMany(
                    match => match.Counters,
                    (match, counter) => (Key: (match.Build.Packed.Id, counter), match.Id)
                )
                .ToLookup(alias => alias.Key, alias => alias.Id)
        );
    }

    private static IEnumerable<(string Id, AssemblyCounts Build, int[] Counters)> ByPosition(
        Profile source,
        Profile target
    )
    {
        foreach (var build in source.Assemblies)
        {
            var others = target
                .Assemblies.Where(other => other.Map.Name == build.Map.Name && other.Packed.Id != build.Packed.Id)
                .ToList();
            if (others.Count == 0)
            {
                continue;
            }

            var (index, seen) = (new SourceIndex(build), build.Map.Methods.Select(method => method.Key).ToHashSet());
            foreach (
                var (map, method) in others
                    .SelectMany(other => other.Map.Methods, (other, method) => (other.Map, method))
                    .Where(entry => seen.Add(entry.method.Key))
            )
            {
                foreach (var (segment, counters) in (index.Match(map, method) ?? []).Index())
                {
                    yield return (map.SegmentId(method, segment), build, counters);
                }
            }
        }
    }

    private static SegmentTable Projected(SegmentTable source, SegmentTable target, Dictionary<string, long> counts)
    {
        var own = source.Rows.ToDictionary(row => row.Segment.Id);
        var matched = target
            .Rows.Where(row => counts.ContainsKey(row.Segment.Id))
            .Select(row =>
                counts[row.Segment.Id] + (own.GetValueOrDefault(row.Segment.Id)?.Count ?? 0) is var count
                    ? new SegmentRow(row.Segment, count, count / (double?)source.Demands)
                    : row
            )
            .ToList();

        // A method that was matched by position is now there under its other ids.
        var (inTarget, replaced) = (
            target.Rows.Select(row => row.Segment.Id).ToHashSet(),
            matched.Select(row => (row.Segment.Assembly, row.Segment.Method)).ToHashSet()
        );
        var kept = source.Rows.Where(row =>
            !counts.ContainsKey(row.Segment.Id)
            && (inTarget.Contains(row.Segment.Id) || !replaced.Contains((row.Segment.Assembly, row.Segment.Method)))
        );
        return source with { Rows = [.. kept, .. matched], RowsFollowRecording = false };
    }
}

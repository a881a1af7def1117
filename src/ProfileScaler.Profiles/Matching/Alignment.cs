using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// The counts of one profile (the source, usually a test profile), restated in the segments of another (the target,
/// usually a field profile) that may come from a different build. The method is the project's own; see
/// docs/reference/figures.md.
/// <para>
/// Methods with the same IL have the same segment ids in both, and need no work. Methods whose IL differs though their
/// source text does not, as between Debug and Release, are matched by position in that text: see
/// <see cref="SameMeaning"/> and <see cref="SegmentMatcher"/>. Any other method of the target gets no counts, and so is
/// taken as never tested.
/// </para>
/// </summary>
/// <param name="Table">
/// The source's counts. If any were matched by position, its rows no longer follow its recording, so it has no flow
/// graph.
/// </param>
/// <param name="Shares">How much of the target's code was found in the source.</param>
/// <param name="Aliases">
/// For each counter of the source, by map id and index, the ids of the target's segments that take their count from it.
/// </param>
internal sealed record Alignment(
    SegmentTable Table,
    BuildMatch Shares,
    ILookup<(string MapId, int Counter), string> Aliases
)
{
    public static Alignment Of(SegmentTable source, SegmentTable target)
    {
        source = ReportAlignment.Restate(source, target);
        var matches = MatchByPosition(source, target);
        var matchedCounts = new Dictionary<string, long>();
        foreach (var match in matches)
        {
            var executions = match.SourceCounters.Sum(counter => match.SourceBuild.Counts[counter]);
            matchedCounts[match.TargetId] = matchedCounts.GetValueOrDefault(match.TargetId) + executions;
        }

        var table =
            matchedCounts.Count == 0 ? source : Restate(source, target, matchedCounts, MatchReach(source, target));
        table = table with { MatchedWithoutOperands = matches.Exists(match => !match.IsFullyChecked) };
        var shares = BuildMatch.Of(source, target, isMatchedBySource: matchedCounts.ContainsKey);

        // A profile that was carried over has the tested build's segments, so only it knows how far the builds differ.
        if (target.CarriedOver is not null && shares == BuildMatch.Same)
        {
            shares = target.CarriedOver.Match;
        }

        return new Alignment(table, shares, AliasesOf(matches));
    }

    /// <summary>The least reach that each matched segment can have had. It is empty if the source has none.</summary>
    /// <remarks>
    /// The matching is done again with reach in place of counts, since the candidate that ran least need not be the one
    /// that the fewest demands entered.
    /// </remarks>
    private static Dictionary<string, long> MatchReach(SegmentTable source, SegmentTable target)
    {
        var reach = new Dictionary<string, long>();
        if (!source.HasReach)
        {
            return reach;
        }

        foreach (var builds in source.Recording!.Assemblies.GroupBy(build => build.Map.Name))
        {
            var shareDemands = builds.Sum(build => (double)build.Demands) > source.Demands;
            foreach (
                var match in builds.SelectMany(build => MatchOtherBuilds(WithReachAsCounts(build), target.Recording!))
            )
            {
                // One demand can enter several copies of a statement, so their reach does not add up as counts do.
                var inBuild = match
                    .SourceCounters.Select(counter => match.SourceBuild.Counts[counter])
                    .DefaultIfEmpty()
                    .Max();
                var soFar = reach.GetValueOrDefault(match.TargetId);
                reach[match.TargetId] = shareDemands ? Math.Max(soFar, inBuild) : soFar + inBuild;
            }
        }

        return reach;
    }

    private static AssemblyCounts WithReachAsCounts(AssemblyCounts build)
    {
        var reach = build.Reach!;
        return build with
        {
            Counts = Array.ConvertAll(reach.Entered, each => ReachCounts.FewestDemandsIn(each, reach.Period)),
        };
    }

    private static List<SegmentMatch> MatchByPosition(SegmentTable source, SegmentTable target)
    {
        if (!source.HasFlowGraph || !target.HasFlowGraph)
        {
            return [];
        }

        return [.. source.Recording!.Assemblies.SelectMany(build => MatchOtherBuilds(build, target.Recording!))];
    }

    /// <summary>Matches the methods of the target's other builds of the same assembly to one source build.</summary>
    private static IEnumerable<SegmentMatch> MatchOtherBuilds(AssemblyCounts sourceBuild, Profile target)
    {
        var targetBuilds = target
            .Assemblies.Where(build => build.Map.Name == sourceBuild.Map.Name)
            .Where(build => build.Packed.Id != sourceBuild.Packed.Id)
            .ToList();
        if (targetBuilds.Count == 0)
        {
            yield break;
        }

        var index = new SourceIndex(sourceBuild);

        // A method is passed over if the source build has the same IL, or if an earlier target build had.
        var settledKeys = sourceBuild.Map.Methods.Select(method => method.Key).ToHashSet();
        foreach (var map in targetBuilds.Select(build => build.Map))
        {
            foreach (var method in map.Methods)
            {
                if (settledKeys.Contains(method.Key))
                {
                    continue;
                }

                settledKeys.Add(method.Key);
                var countersBySegment = index.Match(map, method) ?? [];
                var isFullyChecked = SameMeaning.CanCheckFully(sourceBuild.Map, map);
                foreach (var (segment, counters) in countersBySegment.Index())
                {
                    yield return new SegmentMatch(
                        map.SegmentId(method, segment),
                        sourceBuild,
                        counters,
                        isFullyChecked
                    );
                }
            }
        }
    }

    private static ILookup<(string MapId, int Counter), string> AliasesOf(List<SegmentMatch> matches)
    {
        var aliases =
            from match in matches
            from counter in match.SourceCounters
            select (Counter: (match.SourceBuild.Packed.Id, counter), match.TargetId);
        return aliases.ToLookup(alias => alias.Counter, alias => alias.TargetId);
    }

    /// <summary>The source table, with the target's segments in place of those that were matched to them.</summary>
    private static SegmentTable Restate(
        SegmentTable source,
        SegmentTable target,
        Dictionary<string, long> matchedCounts,
        Dictionary<string, long> matchedReach
    )
    {
        var sourceRows = source.Rows.ToDictionary(row => row.Segment.Id);
        var hasReach = source.HasReach;
        var matchedRows = new List<SegmentRow>();
        foreach (var segment in target.Rows.Select(row => row.Segment))
        {
            if (matchedCounts.TryGetValue(segment.Id, out var matchedCount))
            {
                // A source of several builds may also have run this very segment.
                var direct = sourceRows.GetValueOrDefault(segment.Id);
                var count = matchedCount + (direct?.Count ?? 0);
                var reach = Math.Max(matchedReach.GetValueOrDefault(segment.Id), direct?.Reach ?? 0);
                var row = new SegmentRow(segment, count, Rate: count / (double?)source.Demands);
                matchedRows.Add(hasReach ? row with { Reach = Math.Clamp(reach, Math.Min(1, count), count) } : row);
            }
        }

        var targetIds = target.Rows.Select(row => row.Segment.Id).ToHashSet();
        var matchedMethods = matchedRows.Select(row => (row.Segment.Assembly, row.Segment.Method)).ToHashSet();
        bool IsReplaced(SegmentInfo segment)
        {
            if (matchedCounts.ContainsKey(segment.Id))
            {
                return true;
            }

            // A method that was matched by position is now listed under the target's ids, so its old ids must go.
            return matchedMethods.Contains((segment.Assembly, segment.Method)) && !targetIds.Contains(segment.Id);
        }

        var keptRows = source.Rows.Where(row => !IsReplaced(row.Segment));
        return source with { Rows = [.. keptRows, .. matchedRows], RowsFollowRecording = false };
    }

    /// <summary>A segment of the target, and the counters of one source build whose sum is its count.</summary>
    private sealed record SegmentMatch(
        string TargetId,
        AssemblyCounts SourceBuild,
        int[] SourceCounters,
        bool IsFullyChecked
    );
}

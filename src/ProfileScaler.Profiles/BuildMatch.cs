using ProfileScaler.Profiles.Matching;

namespace ProfileScaler.Profiles;

/// <summary>How one profile's code compares with another's, as shares of its length. Matched, changed and new add up to 1.</summary>
/// <param name="Matched">The same code, or the same source.</param>
/// <param name="MatchedBySource">The part of that whose IL differs, as between Debug and Release.</param>
/// <param name="Changed">Methods that both have, with different source.</param>
/// <param name="New">Code that the other lacks.</param>
public sealed record BuildMatch(double Matched, double MatchedBySource, double Changed, double New)
{
    internal static BuildMatch Same { get; } = new(1, 0, 0, 0);

    /// <summary>Where a profile holds several builds of an assembly: the others against the one that served the most demands.</summary>
    internal static BuildMatch Within(Profile profile)
    {
        var rebuilt = profile.Assemblies.GroupBy(build => build.Map.Name).Where(builds => builds.Count() > 1).ToList();
        var main = rebuilt.ConvertAll(builds => builds.MaxBy(build => build.Demands)!);
        SegmentTable Table(IEnumerable<AssemblyCounts> builds) =>
            SegmentTable.Of(profile with { Assemblies = [.. builds] }, "");
        return rebuilt.Count == 0
            ? Same
            : Alignment.Of(Table(main), Table(rebuilt.SelectMany(builds => builds).Except(main))).Shares;
    }

    internal static BuildMatch Of(SegmentTable source, SegmentTable target, Func<string, bool> matchedBySource)
    {
        var ids = source.Rows.Select(row => row.Segment.Id).ToHashSet();
        var unmatched = target.Rows.Where(row => row.Segment.Length > 0 && !ids.Contains(row.Segment.Id)).ToList();
        if (unmatched.Count == 0)
        {
            return Same;
        }

        var methods = source
            .Rows.Where(row => row.Segment.Method is not null)
            .Select(row => (row.Segment.Assembly, row.Segment.Method))
            .ToHashSet();
        var length = target.Rows.Sum(row => row.DeployedLength);
        double Share(Func<SegmentInfo, bool> kind) =>
            unmatched.Where(row => kind(row.Segment)).Sum(row => row.DeployedLength) / length;
        var changed = Share(segment =>
            !matchedBySource(segment.Id) && methods.Contains((segment.Assembly, segment.Method))
        );
        var added = Share(segment =>
            !matchedBySource(segment.Id) && !methods.Contains((segment.Assembly, segment.Method))
        );
        return new BuildMatch(
            Math.Max(0, 1 - changed - added),
            Share(segment => matchedBySource(segment.Id)),
            changed,
            added
        );
    }
}

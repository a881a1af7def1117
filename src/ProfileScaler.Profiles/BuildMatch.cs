using ProfileScaler.Profiles.Matching;

namespace ProfileScaler.Profiles;

/// <summary>
/// How one profile's code compares with another's, as shares of its length. Matched, changed and new add up to 1.
/// </summary>
/// <param name="Matched">The same code, or the same source.</param>
/// <param name="MatchedBySource">The part of that whose IL differs, as between Debug and Release.</param>
/// <param name="Changed">Methods that both have, with different source.</param>
/// <param name="New">Code that the other lacks.</param>
public sealed record BuildMatch(double Matched, double MatchedBySource, double Changed, double New)
{
    internal static BuildMatch Same { get; } = new(Matched: 1, MatchedBySource: 0, Changed: 0, New: 0);

    /// <summary>
    /// Where a profile holds several builds of an assembly, compares the others with the main one, which is the build
    /// that served the most demands.
    /// </summary>
    internal static BuildMatch Within(Profile profile)
    {
        var buildsByAssembly = profile.Assemblies.GroupBy(build => build.Map.Name);
        var rebuiltAssemblies = buildsByAssembly.Where(builds => builds.Count() > 1).ToList();
        if (rebuiltAssemblies.Count == 0)
        {
            return Same;
        }

        var mainBuilds = rebuiltAssemblies.ConvertAll(builds => builds.MaxBy(build => build.Demands)!);
        var otherBuilds = rebuiltAssemblies.SelectMany(builds => builds).Except(mainBuilds);
        var main = SegmentTable.Of(profile with { Assemblies = [.. mainBuilds] }, name: "");
        var others = SegmentTable.Of(profile with { Assemblies = [.. otherBuilds] }, name: "");
        return Alignment.Of(main, others).Shares;
    }

    /// <summary>Sorts the target's code by whether the source has it.</summary>
    /// <param name="source">The profile in which the code is looked for.</param>
    /// <param name="target">The profile whose length is shared out.</param>
    /// <param name="isMatchedBySource">
    /// Whether the target's segment with this id was matched by its source text.
    /// </param>
    internal static BuildMatch Of(SegmentTable source, SegmentTable target, Func<string, bool> isMatchedBySource)
    {
        var sourceIds = source.Rows.Select(row => row.Segment.Id).ToHashSet();
        var withOtherIl = target
            .Rows.Where(row => row.Segment.Length > 0 && !sourceIds.Contains(row.Segment.Id))
            .ToList();
        if (withOtherIl.Count == 0)
        {
            return Same;
        }

        var sourceMethods = source
            .Rows.Where(row => row.Segment.Method is not null)
            .Select(row => (row.Segment.Assembly, row.Segment.Method))
            .ToHashSet();
        var sameSourceLength = 0.0;
        var changedLength = 0.0;
        var newLength = 0.0;
        foreach (var row in withOtherIl)
        {
            if (isMatchedBySource(row.Segment.Id))
            {
                sameSourceLength += row.DeployedLength;
            }
            else if (sourceMethods.Contains((row.Segment.Assembly, row.Segment.Method)))
            {
                changedLength += row.DeployedLength;
            }
            else
            {
                newLength += row.DeployedLength;
            }
        }

        var totalLength = target.Rows.Sum(row => row.DeployedLength);
        var changedShare = changedLength / totalLength;
        var newShare = newLength / totalLength;

        // Rounding could otherwise leave the matched share just below zero.
        var matchedShare = Math.Max(0, 1 - changedShare - newShare);
        return new BuildMatch(matchedShare, sameSourceLength / totalLength, changedShare, newShare);
    }
}

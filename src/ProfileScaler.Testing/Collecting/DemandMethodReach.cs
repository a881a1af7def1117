using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Collecting;

/// <summary>The reach of a test process whose demands are calls of demand methods, less what is no evidence.</summary>
/// <remarks>
/// The recorder's totals take in the demands of unproven tests too. No more of those entered a segment than there were
/// of them, nor than the executions that were left out. The lesser number is taken away, so the reach errs low.
/// </remarks>
internal static class DemandMethodReach
{
    /// <param name="kept">The process's counts that are evidence, for each build of the suite.</param>
    /// <param name="snapshot">Its counter file, if it wrote one.</param>
    public static IEnumerable<AssemblyCounts> AddTo(IReadOnlyList<AssemblyCounts> kept, ProcessSnapshot? snapshot)
    {
        var leftOut = kept.Select(build => LeftOut(build, snapshot)).ToList();
        var demandsLeftOut = kept.Zip(leftOut, (build, counts) => build.DemandEntries().Sum(entry => counts[entry]))
            .Sum();
        return kept.Zip(leftOut, (build, counts) =>
            build with
            {
                Reach = ReachOf(build, snapshot, counts, demandsLeftOut),
            }
        );
    }

    private static ModuleSnapshot ModuleOf(AssemblyCounts build, ProcessSnapshot? snapshot) =>
        snapshot?.Modules.Find(module => module.MapId == build.Packed.Id)
        ?? new ModuleSnapshot(build.Packed.Id, build.Packed.Bytes, new long[build.Counts.Length]);

    private static long[] LeftOut(AssemblyCounts build, ProcessSnapshot? snapshot) =>
        [.. ModuleOf(build, snapshot).Counts.Zip(build.Counts, (all, kept) => Math.Max(0, all - kept))];

    private static ReachCounts? ReachOf(
        AssemblyCounts build,
        ProcessSnapshot? snapshot,
        long[] leftOut,
        long demandsLeftOut
    )
    {
        var recorded = snapshot is null
            ? ReachCounts.None(build.Counts.Length)
            : ProcessReach.Of(snapshot, ModuleOf(build, snapshot));
        var unproven = new ReachCounts(
            Array.ConvertAll(leftOut, count => Math.Min(count, demandsLeftOut)),
            demandsLeftOut,
            ReachCounts.SumOf(leftOut)
        );
        if (recorded is null)
        {
            return null;
        }

        var proven = recorded.Minus(unproven).WithOutsideWork(build.Counts);
        return proven with { Entered = [.. proven.Entered.Zip(build.Counts, Math.Min)] };
    }
}

using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// Keeps the segment sets of single demands in bounded memory: all of them at first, and later those that entered
/// rarely entered code.
/// </summary>
/// <remarks>
/// A demand has rank k if it was the kth to enter some segment, for the least such k. The highest ranks are dropped
/// first, so each segment's first demand is the last to go. A few of the latest demands are kept whatever their ranks,
/// so that a window of time late in a process's life has some too.
/// </remarks>
internal sealed class RareDemands
{
    public const int MostDemands = 10_000;
    public const int MostBytes = 4 << 20;
    private const int MostLatest = 100;

    private readonly SortedSet<Ranked> rarest = new(Comparer<Ranked>.Create(Ranked.Compare));
    private readonly Queue<EndedDemand> latest = new();
    private long bytes;

    public void Offer(EndedDemand demand, long rank)
    {
        latest.Enqueue(demand);
        if (latest.Count > MostLatest)
        {
            latest.Dequeue();
        }

        rarest.Add(new Ranked(demand, rank));
        bytes += demand.Size;
        while (rarest.Count > MostDemands || bytes > MostBytes)
        {
            var commonest = rarest.Max!;
            rarest.Remove(commonest);
            bytes -= commonest.Demand.Size;
        }
    }

    /// <summary>The demands that are kept, in no order.</summary>
    public List<EndedDemand> ToList()
    {
        var kept = new HashSet<EndedDemand>(latest);
        foreach (var ranked in rarest)
        {
            kept.Add(ranked.Demand);
        }

        return [.. kept];
    }

    private sealed class Ranked(EndedDemand demand, long rank)
    {
        public EndedDemand Demand => demand;

        private long Rank => rank;

        public static int Compare(Ranked one, Ranked other) =>
            one.Rank != other.Rank
                ? one.Rank.CompareTo(other.Rank)
                : one.Demand.Sequence.CompareTo(other.Demand.Sequence);
    }
}

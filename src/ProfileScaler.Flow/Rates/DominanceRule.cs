using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Splits the rate at each decision in proportion to the length that each branch dominates, a subroutine's length being
/// shared among its calls. Bishop (2002), eq. 9 and section 3.2.2.
/// </summary>
internal static class DominanceRule
{
    /// <summary>The probability of each alternative.</summary>
    public static double[] Split(RateNetwork network, double[] lengths)
    {
        IEnumerable<Link> LinksOf(int node) =>
            network.LinksOf(node) is var (first, end)
                ? Enumerable.Range(first, end - first).Select(link => network[link])
                : [];

        var (claims, waysIn) = (new double[network.Count], new int[network.Count]);
        foreach (var link in Enumerable.Range(0, network.LinkCount).Select(link => network[link]))
        {
            claims[link.Target] += link.Claim ?? 0;
            waysIn[link.Target] += link.Claim is null ? 1 : 0;
        }

        // A copy that no path uses would look like a second root of the paths that it joins.
        var reach = network.Reach();
        var inUse = Enumerable.Range(0, network.Count).Where(node => reach[node] > 0).ToList();
        var dominator = Dominators.Of(network.Count, Enumerable.Reverse(inUse), node =>
            LinksOf(node).Where(link => link.Claim is null).Select(link => link.Target)
        );

        var dominated = new double[network.Count];
        lengths.CopyTo(dominated, 0);
        double Claimed(Link link) =>
            link.Claim > 0 ? dominated[link.Target] * link.Claim.Value / claims[link.Target] : 0;
        var probabilities = network.EvenSplit();
        foreach (var node in inUse)
        {
            if (network.IsChoice(node))
            {
                double[] shares =
                [
                    .. LinksOf(node)
                        .Select(link =>
                            link.Claim is null && dominator[link.Target] == node && waysIn[link.Target] == 1
                                ? dominated[link.Target]
                                : Claimed(link)
                        ),
                ];
                if (shares.Sum() is > 0 and var total)
                {
                    Array
                        .ConvertAll(shares, share => share / total)
                        .CopyTo(probabilities.AsSpan(network.AlternativesOf(node)));
                }
            }

            dominated[node] += LinksOf(node).Sum(Claimed);
            if (dominator[node] != Dominators.None)
            {
                dominated[dominator[node]] += dominated[node];
            }
        }

        return probabilities;
    }
}

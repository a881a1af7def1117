using ProfileScaler.Flow.Graphs;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Splits the rate at each choice in proportion to the length that each alternative dominates, which is the length of
/// the code that can be reached only through it. Bishop (2002), eq. 9 and section 3.2.2.
/// </summary>
/// <remarks>
/// Length passes up the network in two ways. A link whose <see cref="Link.Claim"/> is null is the flow within a method,
/// and there a node's length goes to its immediate dominator. Links with claims, such as the calls of one method, share
/// their target's length in proportion to those claims. The split is fair only where branches nest, since code that two
/// alternatives share counts for neither. No worst-case bound rests on it.
/// </remarks>
internal sealed class DominanceRule
{
    private readonly RateNetwork network;

    /// <summary>The nodes that a demand can run, each after all that it links to.</summary>
    private readonly List<int> nodesInUse;

    /// <summary>For each node, the sum of the claims of the links to it.</summary>
    private readonly double[] totalClaim;

    /// <summary>For each node, how many of the links to it are flow within a method.</summary>
    private readonly int[] flowLinksIn;

    /// <summary>Each node's immediate dominator, by the flow within its method.</summary>
    private readonly int[] dominator;

    /// <summary>For each node, the length that it dominates. It is complete once the node has been visited.</summary>
    private readonly double[] dominatedLength;

    private DominanceRule(RateNetwork network, double[] lengths)
    {
        this.network = network;
        totalClaim = new double[network.NodeCount];
        flowLinksIn = new int[network.NodeCount];

        // A node that no demand runs is left out, as it would look like a second entry to the paths that it joins.
        // Every link leads to a node with a lower number, so counting upwards gives the order that is needed.
        var mostRunsInDemand = network.MostRunsByOneChain();
        nodesInUse = [.. Enumerable.Range(0, network.NodeCount).Where(node => mostRunsInDemand[node] > 0)];
        CountLinksIn();
        dominator = Dominators.Of(network.NodeCount, Enumerable.Reverse(nodesInUse), FlowSuccessors);

        // A network's first nodes are the segments, in the profile's order. No other node has a length of its own.
        dominatedLength = new double[network.NodeCount];
        lengths.CopyTo(dominatedLength, 0);
    }

    /// <summary>The probability of each alternative, given the length of each segment.</summary>
    public static double[] Split(RateNetwork network, double[] lengths) =>
        new DominanceRule(network, lengths).SplitAllChoices();

    private static bool IsFlow(Link link) => link.Claim is null;

    private IEnumerable<int> FlowSuccessors(int node) =>
        network.LinksOf(node).Where(IsFlow).Select(link => link.Target);

    private void CountLinksIn()
    {
        var allLinks = nodesInUse.SelectMany(network.LinksOf);
        foreach (var link in allLinks)
        {
            if (link.Claim is { } claim)
            {
                totalClaim[link.Target] += claim;
            }
            else
            {
                flowLinksIn[link.Target]++;
            }
        }
    }

    private double[] SplitAllChoices()
    {
        var probabilities = network.EvenSplit();
        foreach (var node in nodesInUse)
        {
            if (network.IsChoice(node))
            {
                SplitChoice(node, network.AlternativesOf(node, probabilities));
            }

            dominatedLength[node] += network.LinksOf(node).Sum(ClaimedLength);
            if (dominator[node] != Dominators.None)
            {
                dominatedLength[dominator[node]] += dominatedLength[node];
            }
        }

        return probabilities;
    }

    /// <summary>Sets a choice's probabilities. If no alternative dominates any length, it leaves them even.</summary>
    private void SplitChoice(int choice, Span<double> probabilities)
    {
        var lengths = network.LinksOf(choice).Select(link => LengthOfAlternative(choice, link)).ToArray();
        var total = lengths.Sum();
        if (total > 0)
        {
            for (var alternative = 0; alternative < lengths.Length; alternative++)
            {
                probabilities[alternative] = lengths[alternative] / total;
            }
        }
    }

    private double LengthOfAlternative(int choice, Link link)
    {
        if (!IsFlow(link))
        {
            return ClaimedLength(link);
        }

        var isOnlyWayIn = dominator[link.Target] == choice && flowLinksIn[link.Target] == 1;
        return isOnlyWayIn ? dominatedLength[link.Target] : 0;
    }

    /// <summary>The part of its target's length that a link's claim gives it.</summary>
    private double ClaimedLength(Link link) =>
        link.Claim > 0 ? dominatedLength[link.Target] * link.Claim.Value / totalClaim[link.Target] : 0;
}

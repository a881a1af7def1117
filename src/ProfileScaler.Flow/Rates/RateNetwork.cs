using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// A convex set of profiles, written as an acyclic graph. The first nodes are the segments, which have no links. Every
/// other node runs either all of its links, or one of them. A "one of" node is a choice, and its links are its
/// alternatives. A probability for each alternative picks one profile from the set. The last node is one demand.
/// </summary>
/// <remarks>
/// A link always leads to an earlier node. So one pass from the last node to the first finds every node's rate, and one
/// pass the other way finds the weight of every node's paths. A mean over alternatives is never more than their
/// maximum, so no profile of the set weighs more than the longest path. This form is the project's own.
/// <para>
/// A search makes hundreds of such passes in a process that lasts seconds, so they are optimised at their first call,
/// with the look-ups of each node's links inlined.
/// </para>
/// </remarks>
/// <param name="segments">The number of segments.</param>
internal sealed class RateNetwork(int segments)
{
    /// <summary>Stands for a node that was left out because nothing can run there.</summary>
    public const int Absent = -1;

    private const int NotAChoice = -1;

    // A network can have millions of links, so they are kept in parallel lists, with NaN for a link that states no
    // claim, and leaves that to the dominance rule. The links of node n run from linkStarts[n] up to, but not
    // including, linkStarts[n + 1].
    private readonly List<int> linkStarts = [.. new int[segments + 1]];
    private readonly List<int> linkTargets = [];
    private readonly List<double> linkTimes = [];
    private readonly List<float> linkClaims = [];

    /// <summary>For each node that is a choice, where its alternatives start in a list of probabilities.</summary>
    private readonly List<int> firstAlternatives = [.. Enumerable.Repeat(NotAChoice, segments)];

    /// <summary>The number of alternatives of all choices, which is the length of a list of probabilities.</summary>
    private int alternativeCount;

    public int SegmentCount => segments;

    public int NodeCount => firstAlternatives.Count;

    public int LinkCount => linkTargets.Count;

    /// <summary>The node that was added last, which stands for one demand. It is no "root" of the call graph.</summary>
    public int Root => NodeCount - 1;

    /// <summary>The nodes that are choices, in the order in which they were added.</summary>
    public IEnumerable<int> Choices => Enumerable.Range(0, NodeCount).Where(IsChoice);

    /// <summary>Adds a node that runs every one of the links, and returns it.</summary>
    public int AllOf(IEnumerable<Link> links) => AddNode(links, runsOnlyOne: false);

    /// <summary>Adds a node that runs one of the links, and returns it. With fewer than two, it is no choice.</summary>
    public int OneOf(IEnumerable<Link> links) => AddNode(links, runsOnlyOne: true);

    public bool IsChoice(int node) => firstAlternatives[node] != NotAChoice;

    public IEnumerable<Link> LinksOf(int node)
    {
        for (var link = linkStarts[node]; link < linkStarts[node + 1]; link++)
        {
            float? claim = float.IsNaN(linkClaims[link]) ? null : linkClaims[link];
            yield return new Link(linkTargets[link], linkTimes[link], claim);
        }
    }

    /// <summary>The <see cref="Link.Target"/> of each of a node's links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TargetsOf(int node) =>
        CollectionsMarshal.AsSpan(linkTargets)[linkStarts[node]..linkStarts[node + 1]];

    /// <summary>The <see cref="Link.Times"/> of each of a node's links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> TimesOf(int node) =>
        CollectionsMarshal.AsSpan(linkTimes)[linkStarts[node]..linkStarts[node + 1]];

    /// <summary>The part that belongs to one choice, of a list with a number for each alternative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> AlternativesOf(int choice, double[] allAlternatives)
    {
        var count = linkStarts[choice + 1] - linkStarts[choice];
        return allAlternatives.AsSpan(firstAlternatives[choice], count);
    }

    /// <summary>Equal probabilities at each choice.</summary>
    public double[] EvenSplit()
    {
        var probabilities = new double[alternativeCount];
        foreach (var choice in Choices)
        {
            var shares = AlternativesOf(choice, probabilities);
            shares.Fill(1.0 / shares.Length);
        }

        return probabilities;
    }

    /// <summary>Each node's runs per demand under the given probabilities.</summary>
    /// <param name="probabilities">The probability of each alternative.</param>
    /// <param name="reuse">An array to fill and return, in place of a new one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Rates(double[] probabilities, double[]? reuse = null)
    {
        var rates = reuse ?? new double[NodeCount];
        Array.Clear(rates);
        rates[Root] = 1;
        for (var node = Root; node >= segments; node--)
        {
            if (IsChoice(node))
            {
                var shares = AlternativesOf(node, probabilities);
                NodeArithmetic.ShareRate(rates[node], TargetsOf(node), TimesOf(node), shares, rates);
            }
            else
            {
                NodeArithmetic.PassRateToAll(rates[node], TargetsOf(node), TimesOf(node), rates);
            }
        }

        return rates;
    }

    /// <summary>For each node, the most total weight that one run of it can bring: its longest path.</summary>
    /// <param name="weights">The weight of one run of each segment.</param>
    public double[] Longest(ReadOnlySpan<double> weights)
    {
        var longest = new double[NodeCount];
        weights[..segments].CopyTo(longest);
        FillLongest(longest);
        return longest;
    }

    /// <summary>Does what <see cref="Longest"/> does, in an array that starts with the segments' weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillLongest(double[] weights)
    {
        for (var node = segments; node < NodeCount; node++)
        {
            weights[node] = IsChoice(node)
                ? NodeArithmetic.GreatestWeight(TargetsOf(node), TimesOf(node), weights)
                : NodeArithmetic.TotalWeight(TargetsOf(node), TimesOf(node), weights);
        }
    }

    /// <summary>
    /// Fills in the mean total weight that one run of each node brings under the probabilities, in an array that starts
    /// with the segments' weights.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillMeans(double[] weights, double[] probabilities)
    {
        for (var node = segments; node < NodeCount; node++)
        {
            if (IsChoice(node))
            {
                var shares = AlternativesOf(node, probabilities);
                weights[node] = NodeArithmetic.MeanWeight(TargetsOf(node), TimesOf(node), shares, weights);
            }
            else
            {
                weights[node] = NodeArithmetic.TotalWeight(TargetsOf(node), TimesOf(node), weights);
            }
        }
    }

    /// <summary>The probabilities, all 0 or 1, that take the longest path.</summary>
    /// <param name="longest">The result of <see cref="Longest"/>.</param>
    public double[] Choose(double[] longest)
    {
        var probabilities = new double[alternativeCount];
        foreach (var choice in Choices)
        {
            var weights = LinksOf(choice).Select(link => link.Times * longest[link.Target]);
            var heaviest = weights.Index().MaxBy(weight => weight.Item).Index;
            AlternativesOf(choice, probabilities)[heaviest] = 1;
        }

        return probabilities;
    }

    /// <summary>
    /// For each node, the most runs per demand that any single chain of links from the root gives it. It is 0 for a
    /// node that no demand can run. This is not the "reach" of a profile, which counts demands.
    /// </summary>
    public double[] MostRunsByOneChain()
    {
        var mostRuns = new double[NodeCount];
        mostRuns[Root] = 1;
        for (var node = Root; node >= segments; node--)
        {
            for (var link = linkStarts[node]; link < linkStarts[node + 1]; link++)
            {
                var target = linkTargets[link];
                mostRuns[target] = Math.Max(mostRuns[target], mostRuns[node] * linkTimes[link]);
            }
        }

        return mostRuns;
    }

    private int AddNode(IEnumerable<Link> links, bool runsOnlyOne)
    {
        var node = NodeCount;
        var linksThatRunSomething = links.Where(link => link.Target != Absent && link.Times > 0);
        foreach (var link in linksThatRunSomething)
        {
            linkTargets.Add(link.Target);
            linkTimes.Add(link.Times);
            linkClaims.Add(link.Claim ?? float.NaN);
        }

        linkStarts.Add(LinkCount);
        var linksKept = linkStarts[node + 1] - linkStarts[node];
        if (runsOnlyOne && linksKept > 1)
        {
            firstAlternatives.Add(alternativeCount);
            alternativeCount += linksKept;
        }
        else
        {
            firstAlternatives.Add(NotAChoice);
        }

        return node;
    }
}

using System.Runtime.InteropServices;

namespace ProfileScaler.Flow.Rates;

/// <summary>One step down a <see cref="RateNetwork"/>.</summary>
/// <param name="Target">A node that was added earlier.</param>
/// <param name="Times">How often it runs for each run of the source.</param>
/// <param name="Claim">
/// For the dominance rule: this link's part, among all links to the target, in the target's length.
/// Null if the target is simply what comes next in the same method.
/// </param>
internal readonly record struct Link(int Target, double Times = 1, float? Claim = null);

/// <summary>
/// A convex set of profiles, as an acyclic graph. The first nodes are the segments. Every other node runs either all
/// of its links or one of them, and a profile is a probability for each choice. The last node is one demand.
/// </summary>
internal sealed class RateNetwork(int segments)
{
    /// <summary>Stands for a node that was left out because nothing can run there.</summary>
    public const int Absent = -1;

    private readonly List<int> starts = [.. new int[segments + 1]];
    private readonly List<int> firstAlternatives = [.. Enumerable.Repeat(Absent, segments)];
    private readonly List<int> targets = [];
    private readonly List<double> times = [];
    private readonly List<float> claims = [];

    public int Segments => segments;

    public int Count => firstAlternatives.Count;

    /// <summary>The number of links that leave choices, which is the length of a list of probabilities.</summary>
    public int Alternatives { get; private set; }

    public int LinkCount => targets.Count;

    public int Root => Count - 1;

    public int AllOf(IEnumerable<Link> links) => Add(links, isChoice: false);

    public int OneOf(IEnumerable<Link> links) => Add(links, isChoice: true);

    public bool IsChoice(int node) => firstAlternatives[node] != Absent;

    /// <summary>Where a choice's probabilities lie in the list of all.</summary>
    public Range AlternativesOf(int node) =>
        firstAlternatives[node]..(firstAlternatives[node] + starts[node + 1] - starts[node]);

    /// <summary>The numbers of a node's links, from the first to one past the last.</summary>
    public (int First, int End) LinksOf(int node) => (starts[node], starts[node + 1]);

    public Link this[int link] => new(targets[link], times[link], float.IsNaN(claims[link]) ? null : claims[link]);

    /// <summary>Equal probabilities at each choice.</summary>
    public double[] EvenSplit()
    {
        var probabilities = new double[Alternatives];
        foreach (var node in Enumerable.Range(0, Count).Where(IsChoice))
        {
            var shares = probabilities.AsSpan(AlternativesOf(node));
            shares.Fill(1.0 / shares.Length);
        }

        return probabilities;
    }

    /// <summary>Each node's runs per demand under the given probabilities.</summary>
    public double[] Rates(double[] probabilities, double[]? reuse = null)
    {
        var rates = reuse ?? new double[Count];
        Array.Clear(rates);
        rates[Root] = 1;
        ReadOnlySpan<int> first = CollectionsMarshal.AsSpan(starts),
            target = CollectionsMarshal.AsSpan(targets);
        ReadOnlySpan<double> factor = CollectionsMarshal.AsSpan(times);
        for (var node = Root; node >= segments; node--)
        {
            var (rate, alternative, end) = (rates[node], firstAlternatives[node], first[node + 1]);
            if (alternative == Absent)
            {
                Spread(rate, target[first[node]..end], factor[first[node]..end], rates);
                continue;
            }

            for (var link = first[node]; link < end; link++)
            {
                rates[target[link]] += rate * factor[link] * probabilities[alternative++];
            }
        }

        return rates;
    }

    /// <summary>
    /// Fills in the total weight that one run of each node brings, from the segments' weights at the start of <paramref name="values"/>.
    /// It is the mean under the probabilities, or with none, the most that any choices give: the longest path.
    /// </summary>
    public double[] Evaluate(double[] values, double[]? probabilities)
    {
        ReadOnlySpan<int> first = CollectionsMarshal.AsSpan(starts),
            target = CollectionsMarshal.AsSpan(targets);
        ReadOnlySpan<double> factor = CollectionsMarshal.AsSpan(times);
        for (var node = segments; node < Count; node++)
        {
            var (total, alternative, end) = (0.0, firstAlternatives[node], first[node + 1]);
            if (alternative == Absent)
            {
                values[node] = Gather(target[first[node]..end], factor[first[node]..end], values);
                continue;
            }

            for (var link = first[node]; link < end; link++)
            {
                var value = factor[link] * values[target[link]];
                total = probabilities is null ? Math.Max(total, value) : total + (value * probabilities[alternative++]);
            }

            values[node] = total;
        }

        return values;
    }

    /// <summary>The longest-path value of each node, for a weight on each segment.</summary>
    public double[] Longest(ReadOnlySpan<double> weights)
    {
        var values = new double[Count];
        weights[..segments].CopyTo(values);
        return Evaluate(values, null);
    }

    /// <summary>The probabilities, all 0 or 1, that take the longest path.</summary>
    public double[] Choose(double[] longest)
    {
        var probabilities = new double[Alternatives];
        foreach (var node in Enumerable.Range(0, Count).Where(IsChoice))
        {
            var (first, end) = LinksOf(node);
            probabilities[
                firstAlternatives[node]
                    + Enumerable.Range(first, end - first).MaxBy(link => times[link] * longest[targets[link]])
                    - first
            ] = 1;
        }

        return probabilities;
    }

    /// <summary>The most that any one chain of links runs each node.</summary>
    public double[] Reach()
    {
        var reach = new double[Count];
        reach[Root] = 1;
        for (var node = Root; node >= segments; node--)
        {
            for (var link = starts[node]; link < starts[node + 1]; link++)
            {
                reach[targets[link]] = Math.Max(reach[targets[link]], reach[node] * times[link]);
            }
        }

        return reach;
    }

    // A large suite spends nearly all its time in these two.
    private static void Spread(double rate, ReadOnlySpan<int> targets, ReadOnlySpan<double> times, double[] rates)
    {
        for (var link = 0; link < targets.Length; link++)
        {
            rates[targets[link]] += rate * times[link];
        }
    }

    private static double Gather(ReadOnlySpan<int> targets, ReadOnlySpan<double> times, double[] values)
    {
        var total = 0.0;
        for (var link = 0; link < targets.Length; link++)
        {
            total += times[link] * values[targets[link]];
        }

        return total;
    }

    private int Add(IEnumerable<Link> links, bool isChoice)
    {
        foreach (var link in links.Where(link => link.Target != Absent && link.Times > 0))
        {
            targets.Add(link.Target);
            times.Add(link.Times);
            claims.Add(link.Claim ?? float.NaN);
        }

        var alternatives = isChoice && targets.Count - starts[^1] is > 1 and var several ? several : 0;
        firstAlternatives.Add(alternatives > 0 ? Alternatives : Absent);
        Alternatives += alternatives;
        starts.Add(targets.Count);
        return Count - 1;
    }
}

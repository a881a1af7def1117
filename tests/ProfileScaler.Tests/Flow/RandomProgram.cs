using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Flow;

/// <summary>Random programs, with an interpreter that shares no code with the analysis.</summary>
internal sealed class RandomProgram
{
    /// <summary>The most segments that one call of an unstructured method runs, and so a bound on any of its loops.</summary>
    public const int LongestWalk = 7;

    private readonly Random random;
    private readonly bool structured;
    private readonly List<List<Node>> methods = [];

    public RandomProgram(int seed, bool structured)
    {
        (random, this.structured) = (new Random(seed), structured);
        for (var left = random.Next(1, 4); left > 0; left--)
        {
            methods.Add([]);
        }

        methods.ForEach(structured ? Structured : Unstructured);
        Methods =
        [
            .. methods.Select((nodes, index) => Method($"M{index}", [.. nodes.Select(node => Describe(nodes, node))])),
        ];
    }

    public MethodMap[] Methods { get; }

    /// <summary>Runs some demands under branch probabilities of its own, which can be very uneven.</summary>
    public SegmentTable Run(int demands)
    {
        var all = methods.SelectMany(nodes => nodes).ToList();
        var skew = random.Next(3) * 6;
        var odds = all.ToDictionary(node => node, _ => Math.Pow(random.NextDouble() + 1e-3, skew));
        var counts = all.ToDictionary(node => node, _ => 0L);
        for (var demand = 0; demand < demands; demand++)
        {
            Call(0, odds, counts);
        }

        return Recorded(demands, [.. all.Select(node => counts[node])], Methods);
    }

    /// <summary>The heaviest run of a structured program, by trying every state of its loop counters.</summary>
    public double Heaviest(double[] weights)
    {
        var weight = methods.SelectMany(nodes => nodes).Zip(weights).ToDictionary();
        var known = new Dictionary<(Node, string), double>();
        double From(Node node, ImmutableDictionary<Node, int> trips)
        {
            var state = (
                node,
                string.Join(
                    ',',
                    methods
                        .Find(nodes => nodes.Contains(node))!
                        .Where(other => other.Bound is not null)
                        .Select(test => trips.GetValueOrDefault(test))
                )
            );
            if (!known.TryGetValue(state, out var heaviest))
            {
                var rest = Ways(node, trips).Select(next => From(next, After(node, next, trips))).Append(0).Max();
                known[state] = heaviest =
                    weight[node] + (node.Callee is { } callee ? From(methods[callee][0], []) : 0) + rest;
            }

            return heaviest;
        }

        return From(methods[0][0], []);
    }

    private static IEnumerable<Node> Ways(Node node, ImmutableDictionary<Node, int> trips) =>
        trips.GetValueOrDefault(node) >= node.Bound ? node.Next.Skip(1) : node.Next;

    // A loop's test leads to its body first. Whatever leaves the loop resets its counter.
    private static ImmutableDictionary<Node, int> After(Node node, Node next, ImmutableDictionary<Node, int> trips) =>
        (
            node.Bound is not null && next == node.Next[0]
                ? trips.SetItem(node, trips.GetValueOrDefault(node) + 1)
                : trips
        ).RemoveRange(next.Resets);

    private static Segment Describe(List<Node> nodes, Node node) =>
        (
            BareGraphs.Node(node.Length, [.. node.Next.Select(next => nodes.IndexOf(next))]) with
            {
                LoopBound = node.Bound,
            }
        ).Calling(node.Callee is { } callee ? [$"M{callee}"] : []);

    private void Call(int method, Dictionary<Node, double> odds, Dictionary<Node, long> counts)
    {
        ImmutableDictionary<Node, int> trips = [];
        var steps = 0;
        for (Node? node = methods[method][0]; node is not null && (structured || steps++ < LongestWalk); )
        {
            counts[node]++;
            if (node.Callee is { } callee)
            {
                Call(callee, odds, counts);
            }

            var next = Ways(node, trips).MaxBy(way => odds[way] / -Math.Log(random.NextDouble()));
            trips = next is null ? trips : After(node, next, trips);
            node = next;
        }
    }

    private Node New(List<Node> nodes, bool add = true)
    {
        var index = methods.IndexOf(nodes);
        var node = new Node(
            random.Next(1, 20),
            index + 1 < methods.Count && random.Next(5) == 0 ? random.Next(index + 1, methods.Count) : null
        );
        nodes.AddRange(add ? [node] : []);
        return node;
    }

    private void Unstructured(List<Node> nodes)
    {
        for (var left = random.Next(2, 12); left > 0; left--)
        {
            New(nodes);
        }

        foreach (var node in nodes)
        {
            node.Next.AddRange(
                Enumerable
                    .Range(0, random.Next(node == nodes[0] ? 1 : 0, 4))
                    .Select(_ => nodes[random.Next(1, nodes.Count)])
                    .Distinct()
            );
        }
    }

    private void Structured(List<Node> nodes) => Block(nodes, New(nodes), depth: 3, []);

    /// <summary>Adds statements after a node, laid out as the C# compiler does, and returns the last.</summary>
    private Node Block(List<Node> nodes, Node last, int depth, Node[] jumpTargets)
    {
        for (var left = depth > 0 ? random.Next(1, 3) : 0; left > 0; left--)
        {
            var after = New(nodes, add: false);
            Node Arm(Node from, Node[] targets)
            {
                from.Next.Add(New(nodes));
                return Block(nodes, nodes[^1], depth - 1, targets);
            }

            switch (random.Next(4))
            {
                case 0:
                    Arm(last, jumpTargets).Next.Add(after);
                    Arm(last, jumpTargets).Next.Add(after);
                    break;
                case 1:
                    // An 'if' with no 'else' whose body ends, breaks, continues or returns.
                    Node[][] endings =
                    [
                        [after],
                        [],
                        .. jumpTargets.Select(target => new[] { target }),
                    ];
                    Arm(last, jumpTargets).Next.AddRange(endings[random.Next(endings.Length)]);
                    last.Next.Add(after);
                    break;
                default:
                    var (start, test) = (New(nodes), New(nodes, add: false));
                    test.Bound = random.Next(0, 4);
                    last.Next.Add(start);
                    start.Next.Add(test);
                    start.Resets.Add(test);
                    Arm(test, [.. jumpTargets, test, after]).Next.Add(test);
                    test.Next.Add(after);
                    nodes.Add(test);
                    break;
            }

            nodes.Add(last = after);
        }

        return last;
    }

    private sealed class Node(double length, int? callee)
    {
        public double Length => length;

        public int? Callee => callee;

        public long? Bound { get; set; }

        public List<Node> Next { get; } = [];

        public List<Node> Resets { get; } = [];
    }
}

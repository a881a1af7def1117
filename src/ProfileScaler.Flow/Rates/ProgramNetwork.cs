using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>Every flow through a whole program, with each limit that is unknown at its observed mean.</summary>
internal sealed class ProgramNetwork
{
    private const double MostUnrolledSegments = 1e6;

    // So small that it matters only where no call site ran, and then gives each an equal share.
    private const float UnrunClaim = 1e-9f;

    private readonly ProgramModel program;

    /// <summary>How a call from outside its group reaches each node.</summary>
    private readonly Dictionary<CallNode, Link> entrances = [];

    /// <summary>Each use of a limit: the node that applies it, and the node that it repeats.</summary>
    private readonly List<(Bound Bound, int At, int Repeated)> uses = [];

    public ProgramNetwork(ProgramModel program)
    {
        this.program = program;
        Network = new RateNetwork(program.RowCount);
        foreach (var group in Enumerable.Reverse(program.Groups))
        {
            if (group.Depth is not { } depth)
            {
                entrances[group.Members[0]] = new Link(Add(group.Members[0], Entrance));
            }
            else if (
                depth.Value * group.Members.OfType<Routine>().Sum(routine => (double)routine.Counts.Length)
                <= MostUnrolledSegments
            )
            {
                Unroll(group, (int)depth.Max);
            }
            else
            {
                CoversKnownLimits &= depth.Value is null;
                Flatten(group, depth);
            }
        }

        var demand = Network.OneOf(program.DemandMethods.Select(routine => Entrance(routine) with { Claim = 1 }));
        var others = program.Roots.ConvertAll(root => Scaled(Entrance(root.Routine), root.Rate));
        uses.AddRange(
            program
                .Roots.Zip(others)
                .Where(root => root.First.Bound is not null)
                .Select(root => (root.First.Bound!, Network.Count, root.Second.Target))
        );
        Network.AllOf([
            new Link(demand, program.DemandRate),
            .. others,
            .. program.Reached.SelectMany(InitializationOf),
        ]);
    }

    public RateNetwork Network { get; }

    /// <summary>False if a recursion is too deep to unroll, so that the longest path here is not an upper bound.</summary>
    public bool CoversKnownLimits { get; private set; } = true;

    /// <summary>For each limit, the weight of the code that it repeats, along the chain of calls where that is greatest.</summary>
    public Dictionary<Bound, double> Effects(double[] weights)
    {
        var (reach, longest) = (Network.Reach(), Network.Longest(weights));
        double Times(Bound bound) =>
            bound.Kind == LimitKind.Calls ? Math.Max(bound.ObservedMean ?? 0, 1 / program.Book.Demands)
            : bound.Kind == LimitKind.Loop ? bound.Nominal
            : 1;
        return uses.Where(use => use.Repeated != RateNetwork.Absent)
            .GroupBy(use => use.Bound)
            .ToDictionary(
                limit => limit.Key,
                limit => limit.Max(use => reach[use.At] * Times(use.Bound) * longest[use.Repeated])
            );
    }

    private static Link Scaled(Link link, double times) => new(link.Target, link.Times * times, Claim: 0);

    private Link Entrance(CallNode node) => entrances.GetValueOrDefault(node, new Link(RateNetwork.Absent));

    /// <summary>A copy of the group for each level of the stack, deepest first.</summary>
    private void Unroll(CallGroup group, int depth)
    {
        var (deeper, links) = (
            group.Frames.ToDictionary(frame => frame, _ => RateNetwork.Absent),
            new Dictionary<CallNode, int>()
        );
        Link Resolve(CallNode target) =>
            deeper.TryGetValue(target, out var node) || links.TryGetValue(target, out node)
                ? new Link(node)
                : Entrance(target);
        for (var level = depth; level >= 0; level--)
        {
            Enumerable.Reverse(group.Links).ToList().ForEach(link => links[link] = Add(link, Resolve));
            deeper = level > 0 ? group.Frames.ToDictionary(frame => frame, frame => Add(frame, Resolve)) : deeper;
        }

        group.Members.ForEach(member => entrances[member] = Resolve(member));
    }

    /// <summary>One pass through the group, by the calls that lead away from its entrances, repeated as often as was observed.</summary>
    private void Flatten(CallGroup group, Bound depth)
    {
        var members = group.Members.ToHashSet();
        var distance = group.Entrances.ToDictionary(entrance => entrance, _ => 0);
        var nearestFirst = GraphSearch.Reachable(group.Entrances, node =>
            [
                .. node
                    .Calls.Select(call => call.Target)
                    .Where(target => members.Contains(target) && distance.TryAdd(target, distance[node] + 1)),
            ]
        );
        var built = new Dictionary<CallNode, int>();
        foreach (var member in Enumerable.Reverse(nearestFirst))
        {
            built[member] = Add(member, target =>
                !members.Contains(target)
                    ? Entrance(target)
                    : new Link(distance[target] > distance[member] ? built[target] : RateNetwork.Absent)
            );
        }

        foreach (var entrance in group.Entrances.Where(entrance => built[entrance] != RateNetwork.Absent))
        {
            entrances[entrance] = new Link(built[entrance], Math.Max(1, depth.ObservedMean ?? 0));
            uses.Add((depth, built[entrance], built[entrance]));
        }
    }

    private int Add(CallNode node, Func<CallNode, Link> resolve)
    {
        // Bishop (2002), section 3.2.2: a subroutine's length is shared among its calls by their rates.
        if (node is Routine routine)
        {
            Link LinkTo(CallEdge call) =>
                resolve(call.Target) with
                {
                    Claim = routine.Counts[call.Segment] + UnrunClaim,
                };
            return new RoutineNetwork(Network, routine, program.LimitsOf(routine), LinkTo, (bound, header, cycle) =>
                uses.Add((bound, header, cycle))
            ).Build();
        }

        var choice = Network.OneOf(
            node.Calls.Select(call =>
                resolve(call.Target) with
                {
                    Claim = ((call.Target as Routine)?.Entries ?? 0) + UnrunClaim,
                }
            )
        );
        if (node is not Dispatcher { Repeats: { } repeats })
        {
            return choice;
        }

        uses.Add((repeats, choice, choice));
        return Network.AllOf([new Link(choice, repeats.Nominal)]);
    }

    private IEnumerable<Link> InitializationOf(Routine routine)
    {
        var limits = program.LimitsOf(routine);
        return limits.Initialization.SelectMany(
            segment =>
                routine
                    .Calls.Where(call => call.Segment == segment)
                    .Select(call => Entrance(call.Target))
                    .Append(new Link(routine.FirstRow + segment)),
            (segment, link) => Scaled(link, limits.PerProcess(segment, bound => bound.Nominal))
        );
    }
}

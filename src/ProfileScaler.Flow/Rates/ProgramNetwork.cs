using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Builds the network of every path that one demand can take through a whole program. Its longest path is the path
/// bound of Bishop (2002), section 3.4, and the fair profile is the best mixture of its paths.
/// </summary>
/// <remarks>
/// Each repetition is taken at its limit, and nothing asks whether any input takes a path, so the longest path errs
/// high. There are two exceptions, which a caller must allow for. An unknown limit is taken at its observed mean, so
/// the code that it repeats is not bounded here; <see cref="MaximumRates"/> gives that code an infinite rate. And a
/// very deep recursion is only approximated, which <see cref="CoversKnownLimits"/> reports.
/// </remarks>
internal sealed class ProgramNetwork
{
    private readonly ProgramModel program;
    private readonly CallNetwork calls;
    private readonly HashSet<Routine> capped;

    /// <summary>
    /// The links to the capped methods. Each runs at its cap in every demand, and its callers get no link to it. That
    /// errs high, since the cap covers all callers.
    /// </summary>
    private readonly List<Link> cappedCalls = [];

    /// <param name="program">The program.</param>
    /// <param name="capped">The methods that are taken at their caps. Any other runs when its callers call it.</param>
    /// <param name="followsThrows">
    /// Whether a <c>throw</c> ends the callers too. If not, the network has further paths that no run takes.
    /// </param>
    public ProgramNetwork(ProgramModel program, IEnumerable<Routine> capped, bool followsThrows)
    {
        this.program = program;
        this.capped = [.. capped];
        Network = new RateNetwork(program.RowCount);
        calls = new CallNetwork(Network, program, followsThrows);

        // Callees come first, since a link can lead only to what has already been added.
        foreach (var group in Enumerable.Reverse(program.Groups))
        {
            AddGroup(group);
        }

        AddOneDemand();
    }

    /// <summary>The network, whose segments are the profile's rows.</summary>
    public RateNetwork Network { get; }

    /// <summary>
    /// False if a recursion's stated depth is too great for a copy of each level, so that the longest path is not an
    /// upper bound.
    /// </summary>
    public bool CoversKnownLimits { get; private set; } = true;

    /// <summary>
    /// For each limit, the weight per demand of the code that it repeats, along the chain of calls where that is
    /// greatest. This serves to rank the limits that are missing, and is no bound.
    /// </summary>
    /// <param name="weights">The weight of one run of each segment.</param>
    public Dictionary<Bound, double> Effects(double[] weights)
    {
        // For each node, these give its most runs per demand along one chain of links, and its heaviest path's weight.
        var runs = Network.MostRunsByOneChain();
        var longest = Network.Longest(weights);
        double EffectOf(LimitUse use) => runs[use.AppliedAt] * RepeatsBelow(use.Bound) * longest[use.Repeated];

        var usesThatRepeatCode = calls.LimitUses.Where(use => use.Repeated != RateNetwork.Absent);
        var usesByLimit = usesThatRepeatCode.GroupBy(use => use.Bound);
        return usesByLimit.ToDictionary(uses => uses.Key, uses => uses.Max(EffectOf));
    }

    /// <summary>
    /// The repeats that a limit adds below the node where it applies. Repeats above that node are already in the
    /// number of its runs.
    /// </summary>
    private double RepeatsBelow(Bound bound) =>
        bound.Kind switch
        {
            // Only missing limits are ranked, so both of these come to the observed mean. They differ for code that
            // never ran: a method is then taken to be called once in the whole profile, and a loop to make one trip.
            LimitKind.Calls => Math.Max(bound.ObservedMean ?? 0, 1 / program.Book.Demands),
            LimitKind.Loop => bound.Nominal,

            // A recursion, a callback or a filter is repeated by the link that leads to its node, and so above it.
            _ => 1,
        };

    /// <summary>
    /// Adds a group of the call graph. One whose depth is null is a single node that is not recursive.
    /// </summary>
    private void AddGroup(CallGroup group)
    {
        var depth = group.Depth;
        if (depth is null)
        {
            var onlyMember = group.Members[0];
            var oneCall = calls.AddCopy(onlyMember, calls.EntranceOf);
            if (onlyMember is Routine routine && capped.Contains(routine))
            {
                cappedCalls.Add(AtRate(oneCall.Either(Network), program.Caps[routine].Rate));
            }
            else
            {
                calls.SetEntrance(onlyMember, oneCall);
            }

            return;
        }

        // No member is capped, since ProgramModel has made a root of each method in a recursion that had a cap.
        var recursion = new RecursionNetwork(calls, group, depth);
        if (recursion.CanUnroll())
        {
            recursion.Unroll();
            return;
        }

        // An unknown depth is already reported as a missing limit. A known one that is not followed must be flagged.
        recursion.Approximate();
        if (depth.Value is not null)
        {
            CoversKnownLimits = false;
        }
    }

    /// <summary>
    /// Adds the network's last node. A demand runs one of the demand methods, and brings its share of the calls from
    /// outside and of the initialisation.
    /// </summary>
    private void AddOneDemand()
    {
        var demandMethods = program.DemandMethods.ConvertAll(LinkToDemandMethod);
        var anyDemandMethod = Network.OneOf(demandMethods);
        var callsOfRoots = program.Roots.ConvertAll(root => LinkTo(root.Routine));

        List<Link> links = [new Link(anyDemandMethod, Times: program.DemandRate), .. cappedCalls];
        links.AddRange(program.Roots.Zip(callsOfRoots, (root, call) => AtRate(call, root.Rate)));
        links.AddRange(program.Reached.SelectMany(InitializationOf));
        var oneDemand = Network.AllOf(links);

        // Effects needs to know where each root's limit is applied, and which code it repeats.
        foreach (var (root, call) in program.Roots.Zip(callsOfRoots))
        {
            if (root.Bound is not null)
            {
                calls.LimitUses.Add(new LimitUse(root.Bound, AppliedAt: oneDemand, Repeated: call.Target));
            }
        }
    }

    /// <summary>One call of a node, whether it returns or throws. The link is absent for a capped method.</summary>
    private Link LinkTo(CallNode node) => calls.EntranceOf(node).Either(Network);

    // The dominance rule divides demands among the demand methods by their lengths, so each claims all of its own.
    private Link LinkToDemandMethod(Routine routine) => LinkTo(routine) with { Claim = Link.FullClaim };

    /// <summary>
    /// Links to every initialisation segment of a method, and to what it calls, at its own rate per demand. The paths
    /// of a call leave these segments out, so none is counted twice.
    /// </summary>
    private IEnumerable<Link> InitializationOf(Routine routine)
    {
        var limits = program.LimitsOf(routine);
        foreach (var segment in limits.InitializationSegments)
        {
            var rate = limits.NominalInitializationRate(segment);
            foreach (var call in routine.Calls.Where(call => call.Segment == segment))
            {
                yield return AtRate(LinkTo(call.Target), rate);
            }

            // The network's first nodes are the profile's rows, so a segment's row is also its node.
            yield return AtRate(new Link(routine.FirstRow + segment), rate);
        }
    }

    /// <summary>
    /// The same link, taken a given number of times per demand. No test can choose that rate, so the link claims none
    /// of its target's length from the choices that also lead there.
    /// </summary>
    private static Link AtRate(Link link, double rate) => new(link.Target, link.Times * rate, Link.ZeroClaim);
}

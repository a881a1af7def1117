using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// The most calls per demand of each node of the call graph, from which <see cref="MaximumRates"/> finds the rates of
/// the segments. Bishop (2002), section 3.4; the treatment of recursion is the project's own.
/// </summary>
/// <remarks>
/// The call graph is walked callers first, so all calls of a node are known by the time that it is visited. Each call
/// of a method is taken to make every call in its body as often as its loops allow, and each call of a dispatcher to
/// run every one of its targets. No real run can make more. Where a limit is unknown, the result is infinite.
/// </remarks>
internal sealed class MaximumCalls
{
    private readonly ProgramModel program;
    private readonly LimitBook book;

    /// <summary>For each node, the calls per demand that have been sent to it but not yet followed into it.</summary>
    private readonly Dictionary<CallNode, double> pending = [];

    /// <summary>For each node, the calls per demand that have been followed into it. This is the result.</summary>
    private readonly Dictionary<CallNode, double> followed = [];

    /// <summary>For each target of a dispatcher that repeats, the limit to blame if the target ran too often.</summary>
    private readonly Dictionary<CallNode, Bound> repeatLimitOf = [];

    private MaximumCalls(ProgramModel program)
    {
        this.program = program;
        book = program.Book;
    }

    /// <summary>
    /// For each method whose cap applies, the most calls per demand that its callers alone would allow.
    /// </summary>
    public Dictionary<Routine, double> Capped { get; } = [];

    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public static MaximumCalls Of(ProgramModel program)
    {
        var calls = new MaximumCalls(program);
        calls.SendFirstCalls();
        foreach (var group in program.Groups)
        {
            calls.FollowGroup(group);
        }

        return calls;
    }

    /// <summary>A product in which 0 × ∞ is 0: what never runs repeats nothing, even with no bound.</summary>
    public static double Multiply(double left, double right) => left == 0 || right == 0 ? 0 : left * right;

    public double PerDemand(CallNode node) => followed.GetValueOrDefault(node);

    /// <summary>Sends the calls whose rates depend on no caller: demands, roots, and calls by initialisation.</summary>
    private void SendFirstCalls()
    {
        // Any one demand method might serve all the demands, so each is sent the whole rate.
        foreach (var routine in program.DemandMethods)
        {
            Send(routine, program.DemandRate);
        }

        foreach (var root in program.Roots)
        {
            Send(root.Routine, root.MaxRate);
        }

        foreach (var routine in program.Reached)
        {
            foreach (var call in routine.Calls)
            {
                Send(call.Target, program.LimitsOf(routine).MaxInitializationRate(call.Segment));
            }
        }
    }

    /// <summary>
    /// A recursion has no caps to apply. <c>ProgramModel</c> has already replaced the calls of each capped member by a
    /// root, which takes that member out of the cycle.
    /// </summary>
    private void FollowGroup(CallGroup group)
    {
        // A null depth means no recursion. A depth with a null value means a recursion whose limit is not known.
        var depth = group.Depth;
        if (depth is null)
        {
            FollowSingleNode(group.Members[0]);
        }
        else if (depth.Value is null && book.AssumesMeans)
        {
            FollowRecursionAtItsMean(group, depth);
        }
        else if (depth.Value is null)
        {
            FollowUnboundedRecursion(group);
        }
        else
        {
            FollowLevelByLevel(group, depth.Max);
            RequireProfileWithinDepth(group, depth);
        }
    }

    /// <summary>Follows the calls of a node that is part of no recursion.</summary>
    private void FollowSingleNode(CallNode node)
    {
        var rate = TakePending(node);
        if (node is Routine routine)
        {
            rate = AllowingForProfile(routine, rate);
            if (program.Caps.TryGetValue(routine, out var cap) && cap.Rate < rate)
            {
                Capped[routine] = rate;
                rate = cap.Rate;
            }
        }

        Follow(node, rate);
    }

    /// <summary>
    /// A method's rate of calls, unless the profile shows more calls than that. It is then infinite, or the observed
    /// rate if the user asks to assume the means.
    /// </summary>
    private double AllowingForProfile(Routine routine, double rate)
    {
        var allowedCalls = rate * book.Demands;
        if (!book.Exceeds(routine.Entries, allowedCalls))
        {
            return rate;
        }

        // If a limit on repeats led here, that limit is wrong and this throws. Otherwise something unseen calls the
        // method, so only the user can say how often.
        if (repeatLimitOf.TryGetValue(routine, out var limit))
        {
            book.Require(limit, routine.Entries, allowedCalls);
        }

        // A cap is the user's answer to that, and covers unseen callers too. FollowSingleNode applies it next.
        if (!program.Caps.ContainsKey(routine))
        {
            book.AddUnexplainedRuns(routine, Routine.EntrySegment);
        }

        return book.RateIfUnexplained(routine.Entries);
    }

    /// <summary>If anything calls into a recursion of unknown depth, all its members are unbounded.</summary>
    private void FollowUnboundedRecursion(CallGroup group)
    {
        var callsIn = TakePending(group.Members);
        var rate = Multiply(callsIn.Sum(), double.PositiveInfinity);
        foreach (var member in group.Members)
        {
            Follow(member, rate);
        }
    }

    /// <summary>
    /// An estimate for a recursion of unknown depth. Its mean is no depth, but a number of passes: the observed calls
    /// of the group's entrances for each call from outside. Each call into the group runs every member that often, and
    /// no member runs less than it did in test.
    /// </summary>
    private void FollowRecursionAtItsMean(CallGroup group, Bound depth)
    {
        var passes = Multiply(TakePending(group.Members).Sum(), depth.Nominal);
        foreach (var member in group.Members)
        {
            var observed = member is Routine routine ? routine.Entries / book.Demands : 0;
            Follow(member, Math.Max(passes, observed));
        }
    }

    /// <summary>
    /// Follows a recursion one level of the stack at a time. The calls that one level sends are those that the next
    /// level takes. Calls that are still pending after the deepest level are ruled out by the limit.
    /// </summary>
    private void FollowLevelByLevel(CallGroup group, double deepestLevel)
    {
        // A call from outside the group can pass through connectors on its way to the first level.
        FollowConnectors(group);
        for (var level = 1; level <= deepestLevel; level++)
        {
            // All of a level's calls are taken before any is followed, to keep them apart from the next level's.
            var rates = TakePending(group.Frames);
            if (!rates.Any(rate => rate > 0))
            {
                return;
            }

            foreach (var (frame, rate) in group.Frames.Zip(rates))
            {
                Follow(frame, rate);
            }

            FollowConnectors(group);
            if (group.Members.TrueForAll(member => double.IsInfinity(PerDemand(member))))
            {
                // Deeper levels can add nothing to infinity.
                return;
            }
        }
    }

    /// <summary>
    /// Follows the members that do not count towards the depth, and so lie between two levels. The group lists them
    /// callers first, and they form no cycle of their own, so one pass leaves none of their calls pending.
    /// </summary>
    private void FollowConnectors(CallGroup group)
    {
        foreach (var connector in group.Connectors)
        {
            var rate = TakePending(connector);
            Follow(connector, rate);
        }
    }

    private void RequireProfileWithinDepth(CallGroup group, Bound depth)
    {
        foreach (var routine in group.Members.OfType<Routine>())
        {
            book.Require(depth, routine.Entries, PerDemand(routine) * book.Demands);
        }
    }

    /// <summary>Counts some calls of a node, and sends on the calls that they make in turn.</summary>
    private void Follow(CallNode node, double rate)
    {
        followed[node] = PerDemand(node) + rate;
        foreach (var call in node.Calls)
        {
            Send(call.Target, Multiply(rate, MaxRunsPerCall(node, call)));
            if (node is Dispatcher { Repeats: { } repeats })
            {
                repeatLimitOf[call.Target] = repeats;
            }
        }
    }

    /// <summary>The most times that one call of a node makes one of its own calls.</summary>
    private double MaxRunsPerCall(CallNode caller, CallEdge call) =>
        caller switch
        {
            Routine routine => program.LimitsOf(routine).MaxRunsPerCall(call.Segment),
            Dispatcher { Repeats: { } repeats } => repeats.Max,
            _ => 1,
        };

    private void Send(CallNode node, double rate) => pending[node] = pending.GetValueOrDefault(node) + rate;

    /// <summary>Removes a node's pending calls, and returns their rate.</summary>
    private double TakePending(CallNode node)
    {
        var rate = pending.GetValueOrDefault(node);
        pending.Remove(node);
        return rate;
    }

    private double[] TakePending(List<CallNode> nodes)
    {
        var rates = new double[nodes.Count];
        for (var index = 0; index < nodes.Count; index++)
        {
            rates[index] = TakePending(nodes[index]);
        }

        return rates;
    }
}

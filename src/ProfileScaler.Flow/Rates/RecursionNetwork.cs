using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>
/// Adds a recursive group of methods to a network, which can have no cycles. Both ways to do so are the project's own.
/// <see cref="Unroll"/> keeps every path within the limit on depth, so the longest path stays an upper bound.
/// <see cref="Approximate"/> does not: it serves where the depth is unknown, or too great to unroll.
/// </summary>
/// <remarks>
/// The depth counts frames, and the outermost is level 1. The "entrances" of the group are the members at which it is
/// entered, whereas an <c>Entrance</c> is the pair of links by which one copy of a member is called.
/// </remarks>
/// <param name="calls">The network so far, which has everything outside the group that the group calls.</param>
/// <param name="group">The group.</param>
/// <param name="depth">
/// The most calls of its methods on the stack at once. Its <c>Value</c> is null if that is unknown. Its
/// <c>ObservedMean</c> is no depth, but the calls of the entrances that the profile shows for each call from outside.
/// </param>
internal sealed class RecursionNetwork(CallNetwork calls, CallGroup group, Bound depth)
{
    private const double MostUnrolledSegments = 1e6;

    /// <summary>Whether the depth is known, and the copies that it needs are few enough.</summary>
    public bool CanUnroll()
    {
        if (depth.Value is null)
        {
            return false;
        }

        var segmentsPerLevel = group.Members.OfType<Routine>().Sum(routine => (double)routine.Counts.Length);
        return depth.Value * segmentsPerLevel <= MostUnrolledSegments;
    }

    /// <summary>
    /// Adds a copy of the group for each level of the stack. Each level calls the next deeper one. It needs
    /// <see cref="CanUnroll"/> to be true.
    /// </summary>
    public void Unroll()
    {
        // For each member, the copy that a call now leads to. Levels are added deepest first, and the limit rules out
        // any call of a frame from the deepest.
        var copyOf = group.Frames.ToDictionary(frame => frame, _ => Entrance.Absent);
        Entrance LinkTo(CallNode target) => copyOf.TryGetValue(target, out var copy) ? copy : calls.EntranceOf(target);

        for (var level = (int)depth.Value!; level >= 1; level--)
        {
            AddConnectors(copyOf, LinkTo);
            AddFrames(copyOf, LinkTo);
        }

        // A call from outside the group can pass through connectors on its way to the first level.
        AddConnectors(copyOf, LinkTo);
        foreach (var member in group.Members)
        {
            calls.SetEntrance(member, LinkTo(member));
        }
    }

    /// <summary>
    /// Adds one pass through the group, which keeps only the calls that lead further from its entrances. A call from
    /// outside repeats that pass as often as the profile shows on average, and at least once.
    /// </summary>
    public void Approximate()
    {
        var members = group.Members.ToHashSet();
        IEnumerable<CallNode> CalleesInGroup(CallNode member) => member.Callees.Where(members.Contains);

        var nearestFirst = GraphSearch.Reachable(group.Entrances, CalleesInGroup);
        var distance = DistancesFromEntrances(nearestFirst, CalleesInGroup);
        var copyOf = new Dictionary<CallNode, Entrance>();
        Entrance LinkBetween(CallNode caller, CallNode target)
        {
            if (!members.Contains(target))
            {
                return calls.EntranceOf(target);
            }

            return distance[target] > distance[caller] ? copyOf[target] : Entrance.Absent;
        }

        foreach (var member in Enumerable.Reverse(nearestFirst))
        {
            copyOf[member] = calls.AddCopy(member, target => LinkBetween(member, target));
        }

        var passes = Math.Max(1, depth.ObservedMean ?? 0);
        foreach (var entrance in group.Entrances)
        {
            calls.SetEntrance(entrance, copyOf[entrance].Repeated(passes, calls.Network));

            // To rank the limits that are missing, the network notes what each one repeats, and from where. Here both
            // are the pass itself, since no node stands above it as a header stands above a loop's trip.
            var onePass = copyOf[entrance].Returns.Target;
            if (onePass != RateNetwork.Absent)
            {
                calls.LimitUses.Add(new LimitUse(depth, AppliedAt: onePass, Repeated: onePass));
            }
        }
    }

    /// <summary>
    /// Adds the members that lie between two levels, callees first, so that each calls new copies. The group lists them
    /// callers first. It can do so because every cycle passes through a frame.
    /// </summary>
    private void AddConnectors(Dictionary<CallNode, Entrance> copyOf, Func<CallNode, Entrance> linkTo)
    {
        foreach (var connector in Enumerable.Reverse(group.Connectors))
        {
            copyOf[connector] = calls.AddCopy(connector, linkTo);
        }
    }

    /// <summary>Adds one level's frames.</summary>
    private void AddFrames(Dictionary<CallNode, Entrance> copyOf, Func<CallNode, Entrance> linkTo)
    {
        var newCopies = new List<Entrance>(group.Frames.Count);
        foreach (var frame in group.Frames)
        {
            var copy = calls.AddCopy(frame, linkTo);
            newCopies.Add(copy);
        }

        // The old copies are replaced only now, since a call between frames must lead to the deeper level.
        foreach (var (frame, copy) in group.Frames.Zip(newCopies))
        {
            copyOf[frame] = copy;
        }
    }

    /// <summary>For each member that an entrance leads to, the fewest calls that it takes to get there.</summary>
    private Dictionary<CallNode, int> DistancesFromEntrances(
        List<CallNode> nearestFirst,
        Func<CallNode, IEnumerable<CallNode>> calleesInGroup
    )
    {
        var distance = group.Entrances.ToDictionary(entrance => entrance, _ => 0);
        foreach (var member in nearestFirst)
        {
            foreach (var callee in calleesInGroup(member))
            {
                distance.TryAdd(callee, distance[member] + 1);
            }
        }

        return distance;
    }
}

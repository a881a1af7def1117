using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow;

/// <summary>
/// All that one demand can make a program do: where execution enters it, what can call what, and the limit on each
/// repetition. The maximum rates, the worst path and the fair profile are all computed from this.
/// </summary>
/// <remarks>
/// The model errs towards more execution. A call is taken to reach every method that it might, and a repetition whose
/// limit is not known is recorded in <see cref="Book"/> as unbounded. It assumes that code which is not instrumented
/// calls only what it was given or was seen to call. See "Maximum rates" in docs/worst-case.md.
/// </remarks>
internal sealed class ProgramModel
{
    private readonly Dictionary<Routine, RoutineLimits> limitsOf = [];
    private readonly DemandLoops demandLoops;

    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public ProgramModel(Profile profile, FlowOptions options)
    {
        Routines = RoutineList.Of(profile);
        DemandMethods = Routines.FindAll(routine => routine.Map.IsDemand);
        Book = new LimitBook(profile, options);

        var demandMethodCalls = DemandMethods.Sum(routine => (double)routine.Entries);
        DemandRate = Math.Max(1, demandMethodCalls / Book.Demands);
        demandLoops = new DemandLoops(Routines, mostDemands: DemandRate * Book.Demands);

        var rootFinder = new RootFinder(Routines, Book);
        KnowsDemands = rootFinder.KnowsDemands;
        Roots = rootFinder.FindFixedRoots();
        HashSet<Routine> withFixedRate = [.. DemandMethods, .. Roots.Select(root => root.Routine)];

        var callGraph = LinkCalls(profile, withFixedRate);
        Repetitions.SetLimits(callGraph, Book, DemandMethods);
        var outsideRoots = rootFinder.FindOutsideRoots(callGraph, withFixedRate);
        Roots.AddRange(outsideRoots);

        // A fixed rate covers all callers, so the calls of such a method must not be counted again.
        RemoveCallsOf(withFixedRate, callGraph);

        var components = GraphSearch.Components(callGraph.Nodes, node => node.Callees);
        Groups = components.ConvertAll(members => new CallGroup(members));
        HashSet<CallNode> entryMethods = [.. DemandMethods, .. Roots.Select(root => root.Routine)];
        Recursions.SetLimits(Groups, entryMethods, Book);
    }

    /// <summary>Every method, in the order of the profile's rows.</summary>
    public List<Routine> Routines { get; }

    /// <summary>The methods that the user named with <c>--demand</c>. Each demand enters one of them.</summary>
    public List<Routine> DemandMethods { get; }

    /// <summary>Calls of the demand methods per demand: 1, unless the user gave a smaller number of demands.</summary>
    public double DemandRate { get; }

    /// <summary>Whether the profile says what a demand enters. That of a library run by tests does not.</summary>
    public bool KnowsDemands { get; }

    /// <summary>The other ways in which execution enters the instrumented code.</summary>
    public List<Root> Roots { get; }

    /// <summary>The call graph, with each recursion as one group, callers first.</summary>
    public List<CallGroup> Groups { get; }

    /// <summary>The limits that the program needs, both those that are stated and those that are missing.</summary>
    public LimitBook Book { get; }

    /// <summary>The number of the profile's rows, which is that of the segments of all methods.</summary>
    public int RowCount => Routines.Sum(routine => routine.Counts.Length);

    /// <summary>The methods that can run, callers first.</summary>
    public IEnumerable<Routine> Reached => Groups.SelectMany(group => group.Members).OfType<Routine>();

    /// <summary>The limits within a method. The first call for a method enters them in <see cref="Book"/>.</summary>
    public RoutineLimits LimitsOf(Routine routine)
    {
        if (!limitsOf.TryGetValue(routine, out var limits))
        {
            limits = new RoutineLimits(routine, Book, demandLoops);
            limitsOf[routine] = limits;
        }

        return limits;
    }

    private static void RemoveCallsOf(HashSet<Routine> callees, CallGraph callGraph)
    {
        foreach (var node in callGraph.Nodes)
        {
            node.Calls.RemoveAll(call => call.Target is Routine callee && callees.Contains(callee));
        }
    }

    private CallGraph LinkCalls(Profile profile, HashSet<Routine> withFixedRate)
    {
        List<AssemblyMap> assemblies = [.. profile.Assemblies.Select(assembly => assembly.Map)];
        var targets = new CallTargets(Routines, assemblies);
        var callGraph = new CallGraph();
        if (!KnowsDemands)
        {
            // With no known demand, any method that the program does not call may be one that its users call.
            foreach (var routine in targets.MethodsWithNoCaller())
            {
                callGraph.CalledFromOutside[routine] = "has no instrumented caller";
            }
        }

        // A method that ran is linked even if no call that is known leads to it.
        var thatRan = Routines.Where(routine => routine.HasRun);
        List<Routine> starts = [.. withFixedRate, .. callGraph.CalledFromOutside.Keys, .. thatRan];
        new CallLinker(callGraph, assemblies, targets, LimitsOf).Link(starts);
        return callGraph;
    }
}

using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow;

/// <summary>
/// All that one demand can make a program do: where execution enters it, what can call what, and the limit on each
/// repetition. The maximum rates, the worst path and the fair profile are all computed from this.
/// </summary>
/// <remarks>
/// The model errs towards more execution. A call is taken to reach every method that it might, and a repetition whose
/// limit is not known is recorded in <see cref="Book"/> as unbounded. So are the calls of each method that code which
/// is not instrumented can call. See "Maximum rates" and "What is assumed" in docs/reference/worst-case.md.
/// <para>
/// Parts of it are worked out when first needed, so analyses may use one model in turn, but not at the same time.
/// </para>
/// </remarks>
internal sealed class ProgramModel
{
    private readonly Dictionary<Routine, RoutineLimits> limitsOf = [];
    private readonly DemandLoops demandLoops;
    private readonly FilterRepeats filters;

    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public ProgramModel(Profile profile, FlowOptions options)
    {
        Routines = RoutineList.Of(profile);
        DemandMethods = Routines.FindAll(routine => routine.Map.IsDemand);
        Book = new LimitBook(profile, options);

        var demandMethodCalls = DemandMethods.Sum(routine => (double)routine.Entries);
        DemandRate = Math.Max(1, demandMethodCalls / Book.Demands);
        demandLoops = new DemandLoops(Routines, mostDemands: DemandRate * Book.Demands);
        filters = new FilterRepeats(Routines, Book);
        Caps = CallLimits.Find(Routines, Book);

        var rootFinder = new RootFinder(Routines, Book, limitedCalls: Caps.Keys);
        rootFinder.AddRootsByRole();

        // This is the finder's own list, so it also gains the outside roots that are found below.
        Roots = rootFinder.Roots;
        KnowsDemands = rootFinder.KnowsDemands;

        // Only the profile of a test suite has a number of passed tests, and its host is the runner.
        HasHost = profile.PassedTests is not null || !Routines.Exists(IsEntryPointThatRan);

        var callGraph = LinkCalls(profile);
        Repetitions.SetLimits(callGraph, Book, DemandMethods);
        rootFinder.AddOutsideRoots(callGraph, routine => LimitsOf(routine).IsLive(Routine.EntrySegment));
        FoundFromOutside = [.. callGraph.FoundFromOutside.Keys.Except(callGraph.CalledFromOutside.Keys)];

        // Each call of a demand method is a demand, so those in the call graph must not be counted again.
        RemoveCallsOf([.. DemandMethods], callGraph);

        // A limit on a method's calls covers all its callers, so it can stand in for them. It must where some are
        // unknown. In a recursion it also cuts the cycle, which may then need no limit on its depth.
        ReplaceCallsByLimits(rootFinder.BoundedOnlyByLimit, callGraph);
        ReplaceCallsByLimits(CappedInRecursion(callGraph), callGraph);

        Groups = GroupsOf(callGraph);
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

    /// <summary>
    /// The user's limits on the calls of methods whose callers are all in the call graph. Each is a "cap": it applies
    /// only if those callers could make more calls than it allows. It is held as the root that would make all those
    /// calls.
    /// </summary>
    public Dictionary<Routine, Root> Caps { get; }

    /// <summary>
    /// Whether code that is not instrumented runs the program, as a test runner or a library's user does.
    /// </summary>
    public bool HasHost { get; }

    /// <summary>
    /// The methods that code outside can find for itself, but is not handed. Each is unbounded unless the user limits
    /// its calls.
    /// </summary>
    public List<Routine> FoundFromOutside { get; }

    /// <summary>The most calls per demand of each method.</summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public MaximumCalls MaximumCalls => field ??= MaximumCalls.Of(this);

    /// <summary>
    /// The most executions per demand of each of the profile's rows. Once these are known, <see cref="Book"/> is whole.
    /// </summary>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public IReadOnlyList<double> MaximumRates => field ??= Rates.MaximumRates.Of(this);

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
            limits = new RoutineLimits(routine, Book, demandLoops, filters);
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

    // A profile of a stretch in the middle of a process's life has the entry point's loop, but not its start.
    private static bool IsEntryPointThatRan(Routine routine) =>
        routine.Map.IsEntryPoint && Array.Exists(routine.Counts, count => count > 0);

    private static List<CallGroup> GroupsOf(CallGraph callGraph) =>
        GraphSearch.Components(callGraph.Nodes, node => node.Callees).ConvertAll(members => new CallGroup(members));

    private HashSet<Routine> CappedInRecursion(CallGraph callGraph)
    {
        var recursions = Caps.Count == 0 ? [] : GroupsOf(callGraph).FindAll(group => group.IsRecursive);
        return [.. recursions.SelectMany(group => group.Members).OfType<Routine>().Where(Caps.ContainsKey)];
    }

    /// <summary>Makes the user's limit the only source of calls, for methods whose callers prove no limit.</summary>
    private void ReplaceCallsByLimits(HashSet<Routine> limited, CallGraph callGraph)
    {
        RemoveCallsOf(limited, callGraph);
        Roots.RemoveAll(root => limited.Contains(root.Routine));
        foreach (var routine in limited)
        {
            Roots.Add(Caps[routine]);
            Caps.Remove(routine);
        }
    }

    private CallGraph LinkCalls(Profile profile)
    {
        List<AssemblyMap> assemblies = [.. profile.Assemblies.Select(assembly => assembly.Map)];
        var targets = new CallTargets(Routines, assemblies);
        var callGraph = new CallGraph();
        var outside = new OutsideCode(assemblies, HasHost);
        var exposures = new Exposures(callGraph, Routines, assemblies, outside, Book);
        if (!KnowsDemands)
        {
            // With no known demand, any method that the program does not call may be one that its users call.
            // A static constructor is passed over, since it is already a root that runs as set-up.
            var uncalled = targets.MethodsWithNoCaller();
            foreach (var routine in uncalled.Where(routine => routine.Map.Kind != MethodKind.Initializer))
            {
                exposures.Note(routine, "has no instrumented caller");
            }
        }

        // A method that ran is linked even if no call that is known leads to it.
        var thatRan = Routines.Where(routine => routine.HasRun);
        List<Routine> starts = [.. DemandMethods, .. Roots.Select(root => root.Routine), .. thatRan];
        new CallLinker(callGraph, targets, outside, exposures, LimitsOf).Link(starts, assemblies);
        return callGraph;
    }
}

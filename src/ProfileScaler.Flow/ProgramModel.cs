using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow;

/// <summary>All that one demand can make a program do: its call graph from the roots, and the limits on each repetition.</summary>
internal sealed class ProgramModel
{
    private readonly Dictionary<Routine, RoutineLimits> limits = [];
    private readonly DemandLoops demandLoops;

    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public ProgramModel(Profile profile, FlowOptions options)
    {
        Routines = Calls.Routines.Of(profile);
        DemandMethods = Routines.FindAll(routine => routine.Map.IsDemand);
        Book = new LimitBook(profile, options);
        DemandRate = Math.Max(1, DemandMethods.Sum(routine => (double)routine.Entries) / Book.Demands);
        demandLoops = new DemandLoops(Routines);

        List<AssemblyMap> assemblies = [.. profile.Assemblies.Select(assembly => assembly.Map)];
        var finder = new RootFinder(Routines, Book);
        var linker = new CallLinker(Routines, assemblies, new CallTargets(Routines, assemblies), LimitsOf);
        KnowsDemands = finder.KnowsDemands;
        Roots = [.. finder.Fixed()];
        HashSet<Routine> fixedRoots = [.. DemandMethods, .. Roots.Select(root => root.Routine)];
        foreach (var routine in KnowsDemands ? [] : linker.Uncalled())
        {
            linker.CalledFromOutside[routine] = "has no instrumented caller";
        }

        linker.Link([
            .. fixedRoots,
            .. linker.CalledFromOutside.Keys,
            .. Routines.Where(routine => routine.Counts[0] > 0),
        ]);
        Repetitions.Limit(linker, Book, DemandMethods);
        Roots.AddRange(finder.Outside(linker, fixedRoots));
        linker.Nodes.ForEach(node =>
            node.Calls.RemoveAll(call => call.Target is Routine callee && fixedRoots.Contains(callee))
        );
        Groups =
        [
            .. GraphSearch
                .Components(linker.Nodes, node => node.Calls.Select(call => call.Target))
                .Select(members => new CallGroup(members)),
        ];
        Recursions.Limit(Groups, [.. DemandMethods, .. Roots.Select(root => root.Routine)], Book);
    }

    /// <summary>Every method, in the order of the profile's rows.</summary>
    public List<Routine> Routines { get; }

    /// <summary>Each demand enters one of these.</summary>
    public List<Routine> DemandMethods { get; }

    /// <summary>Entries to the demand methods per demand: 1, unless a smaller T was given.</summary>
    public double DemandRate { get; }

    public bool KnowsDemands { get; }

    public List<Root> Roots { get; }

    /// <summary>The call graph, callers first.</summary>
    public List<CallGroup> Groups { get; }

    public LimitBook Book { get; }

    public int RowCount => Routines.Count == 0 ? 0 : Routines[^1].FirstRow + Routines[^1].Counts.Length;

    public IEnumerable<Routine> Reached => Groups.SelectMany(group => group.Members).OfType<Routine>();

    public RoutineLimits LimitsOf(Routine routine) =>
        limits.TryGetValue(routine, out var known)
            ? known
            : limits[routine] = new RoutineLimits(routine, Book, loop =>
                demandLoops.DemandsOnEveryTrip(routine, loop) ? DemandRate * Book.Demands : null
            );
}

using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;
using ProfileScaler.Scaling.Carrying.Pairing;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>Who can call whom in the upcoming build, and which methods make the objects of each type.</summary>
internal sealed class UpcomingCallGraph
{
    private readonly Dictionary<Routine, UpcomingMethod> methodOf;
    private readonly CallTargets targets;
    private readonly ILookup<string, (DelegateType Type, UpcomingMethod Method)> storedDelegates;
    private readonly Dictionary<(CallNode? Node, string Target, CallKind Kind), Callees> byCall = [];
    private readonly Dictionary<UpcomingMethod, List<Callees>> calledBy = [];
    private readonly ILookup<UpcomingMethod, Callees> leadingTo;
    private readonly ILookup<(string Assembly, string Type), UpcomingMethod> byType;
    private readonly Dictionary<(string Assembly, string Type), List<UpcomingMethod>> constructorsByType;

    public UpcomingCallGraph(
        List<UpcomingMethod> methods,
        RecordedProgram tested,
        RecordedProgram fieldProgram,
        Renames renames
    )
    {
        methodOf = methods.ToDictionary(method => method.Routine);
        targets = new CallTargets(tested.Routines, tested.Maps);
        OverridesOfOutside = [.. targets.OverridesOfOutsideMethods().Select(routine => methodOf[routine])];
        byType = methods.ToLookup(TypeOf);
        constructorsByType = byType.ToDictionary(type => type.Key, type => type.Where(IsConstructor).ToList());

        var allSites = methods.ToDictionary(method => method, method => CallSites.AllIn(method).ToList());
        storedDelegates = StoredDelegates(allSites.Values.SelectMany(sites => sites));
        foreach (var (method, sites) in allSites)
        {
            calledBy[method] = [];
            foreach (var each in sites)
            {
                var callees = CalleesOf(each.Call, method);
                if (callees.Methods.Count > 0)
                {
                    callees.Add(each, each.Novel(fieldProgram, renames));
                    calledBy[method].Add(callees);
                }
            }
        }

        FindOrphanedCalls(methods, fieldProgram);
        var links = byCall.Values.SelectMany(callees => callees.Methods, (callees, method) => (method, callees));
        leadingTo = links.ToLookup(link => link.method, link => link.callees);
    }

    /// <summary>
    /// The methods that override one of another library, such as <c>ToString</c>, and so are called by it.
    /// </summary>
    public HashSet<UpcomingMethod> OverridesOfOutside { get; }

    public List<Callees> CalledBy(UpcomingMethod method) => calledBy[method];

    public IEnumerable<Callees> LeadingTo(UpcomingMethod method) => leadingTo[method];

    /// <summary>Whether another method is seen to call it, or to make a delegate of it.</summary>
    public bool HasCaller(UpcomingMethod method) =>
        LeadingTo(method).SelectMany(callees => callees.Callers).Any(caller => caller != method);

    /// <summary>The methods of its type, itself among them.</summary>
    public IEnumerable<UpcomingMethod> SiblingsOf(UpcomingMethod method) => byType[TypeOf(method)];

    public List<UpcomingMethod> ConstructorsFor(UpcomingMethod method) => constructorsByType[TypeOf(method)];

    private static bool IsConstructor(UpcomingMethod method) =>
        method.Routine.Map.Signature.Contains("::.ctor(", StringComparison.Ordinal);

    private static (string Assembly, string Type) TypeOf(UpcomingMethod method) =>
        (method.Routine.Assembly.Name, method.Routine.TypeName);

    /// <summary>
    /// For each type of delegate, the methods whose delegates may be kept, and invoked by other code.
    /// </summary>
    private ILookup<string, (DelegateType Type, UpcomingMethod Method)> StoredDelegates(IEnumerable<CallSites> allSites)
    {
        var stored =
            from sites in allSites
            where sites.Call.Kind == CallKind.CreateDelegate
            where sites.Call.PassedTo is null || targets.IsInstrumented(sites.Call.PassedTo)
            from type in sites.Call.DelegateTypes()
            from routine in targets.Of(sites.Call, sites.Caller.Routine.Assembly.Name)?.Methods ?? []
            select (Type: type, Method: methodOf[routine]);
        return stored.Distinct().ToLookup(each => each.Type.Name);
    }

    private void FindOrphanedCalls(List<UpcomingMethod> methods, RecordedProgram fieldProgram)
    {
        var kept = methods.SelectMany(method => method.Versions).Select(version => version.Counterpart.Earlier);
        var gone = fieldProgram.Routines.Except(kept).Where(routine => routine.HasRun);
        var goneBySlot = gone.SelectMany(Renames.NamesOf, (routine, slot) => (slot, routine))
            .ToLookup(each => each.slot, each => each.routine);
        foreach (var (call, callees) in byCall.Where(each => each.Key.Kind == CallKind.Virtual))
        {
            callees.Orphaned = Use.Sum(goneBySlot[call.Target].Select(fieldProgram.CallsOf)).AtMost(callees.Carried);
        }
    }

    private Callees CalleesOf(Call call, UpcomingMethod caller)
    {
        var invokes = call.Kind == CallKind.InvokeDelegate;
        var node = invokes ? null : targets.Of(call, caller.Routine.Assembly.Name);
        var key = (node, invokes ? $"{call.InvokedType()}" : call.Target, call.Kind);
        if (!byCall.TryGetValue(key, out var callees))
        {
            var fitting = storedDelegates[call.Target].Where(stored => stored.Type.MayBe(call.InvokedType()));
            var methods = invokes
                ? fitting.Select(stored => stored.Method).Distinct()
                : node?.Methods.Select(each => methodOf[each]) ?? [];
            callees = new Callees(call.Kind, [.. methods], isOwn: !invokes && targets.IsInstrumented(call.Target));
            byCall[key] = callees;
        }

        return callees;
    }
}

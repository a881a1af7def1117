using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>
/// Finds the calls that the change adds to a method from code with no counters: the runtime, a framework, or a part of
/// the program that is not instrumented. Where such code may call a new method, it is taken to do so in every demand.
/// </summary>
internal sealed class UnseenCalls
{
    private readonly UpcomingCallGraph graph;
    private readonly SeenCalls seen;
    private readonly StartUpUse startUp;
    private readonly HashSet<string> newlyCalledByUncounted;
    private readonly bool servesRequests;
    private readonly Lazy<HashSet<string>> assembliesCalledFromOutside;

    public UnseenCalls(UpcomingCallGraph graph, SeenCalls seen, StartUpUse startUp, BuildPair builds)
    {
        this.graph = graph;
        this.seen = seen;
        this.startUp = startUp;
        newlyCalledByUncounted = NewlyCalledByUncounted(builds);
        servesRequests = builds.Field.Recording.DemandSources.HasFlag(DemandSources.Requests);
        assembliesCalledFromOutside = new(() => CalledFromOutside(builds));
    }

    public Use AddedTo(UpcomingMethod method)
    {
        var map = method.Routine.Map;
        if (newlyCalledByUncounted.Contains(map.Signature) || (map.IsDemand && !method.WasInField))
        {
            return Use.EachDemand;
        }

        if (method.MeasuredCalls.Runs || map.Kind is MethodKind.Nested or MethodKind.StateMachine)
        {
            return Use.None;
        }

        if (map.Kind == MethodKind.Initializer)
        {
            return WillBeInitialized(method) ? startUp.OncePerProcess : Use.None;
        }

        if (method.WasInField && !seen.IsNewlyMade(method))
        {
            return Use.None;
        }

        if (map.IsEntryPoint)
        {
            return startUp.OncePerProcess;
        }

        if (graph.OverridesOfOutside.Contains(method))
        {
            return OfOverride(method);
        }

        return !method.WasInField && MayBeFoundFromOutside(method) ? Use.EachDemand : Use.None;
    }

    private static HashSet<string> NewlyCalledByUncounted(BuildPair builds)
    {
        static HashSet<string> TargetsIn(RecordedProgram program) =>
            [.. program.Maps.SelectMany(map => map.UncountedCalls).Select(call => call.Target)];

        var before = TargetsIn(builds.Field);
        var now = TargetsIn(builds.Tested).Except(before);
        return [.. now.Where(target => !before.Any(old => builds.Diff.Renames.AreOneMethod(old, target)))];
    }

    /// <summary>The assemblies in which the field ran a method that none of the tested code is seen to call.</summary>
    private static HashSet<string> CalledFromOutside(BuildPair builds)
    {
        var tested = builds.Tested.Maps.Select(map => map.Name).ToHashSet();
        var routines = builds.Field.Routines.FindAll(routine => tested.Contains(routine.Assembly.Name));
        var targets = new CallTargets(routines, builds.Field.Maps);
        var uncounted = builds.Field.Maps.SelectMany(map => map.UncountedCalls).Select(call => call.Target).ToHashSet();

        var unexplained = targets
            .MethodsWithNoCaller()
            .Except(targets.OverridesOfOutsideMethods())
            .Where(routine => routine is { HasRun: true, Map: { Kind: MethodKind.Ordinary, IsEntryPoint: false } })
            .Where(routine => !uncounted.Contains(routine.Map.Signature));
        return [.. unexplained.Select(routine => routine.Assembly.Name)];
    }

    /// <summary>Whether a static constructor that the field did not run will run.</summary>
    private bool WillBeInitialized(UpcomingMethod initializer)
    {
        // A map does not show who reads a field, so a new type with nothing but fields is taken to be used.
        var others = graph.SiblingsOf(initializer).Where(sibling => sibling != initializer).ToList();
        bool IsNewlyUsed(UpcomingMethod other) => other.AddedCalls.Runs && !other.MeasuredCalls.Runs;

        // An edited method may be the first to read a field, and its tests then show that.
        bool MayReadField(UpcomingMethod other) =>
            !other.IsUnchanged && other.AllCalls.Runs && initializer.Routine.HasRun;

        return initializer.WasInField
            ? others.Exists(other => IsNewlyUsed(other) || MayReadField(other))
            : others.Count == 0 || others.Exists(other => other.AllCalls.Runs);
    }

    /// <summary>Another library calls an override, such as <c>Equals</c>, on the objects that it is given.</summary>
    private Use OfOverride(UpcomingMethod method)
    {
        var constructors = graph.ConstructorsFor(method);
        if (constructors.Count == 0)
        {
            return Use.EachDemand;
        }

        var madeInTest = Math.Max(1, constructors.Sum(each => each.Routine.Entries));
        var runs = Math.Max(1, method.Routine.Entries / (double)madeInTest);
        return startUp.Afterwards(Use.Sum(constructors.Select(each => each.AllCalls)), runs, method.Routine);
    }

    /// <summary>
    /// Whether a method that nothing is seen to call may be a new way in, as a controller's action is.
    /// </summary>
    private bool MayBeFoundFromOutside(UpcomingMethod method)
    {
        var routine = method.Routine;
        var isPrivate = routine.Assembly.HasCallFacts && routine.Map.Access == MethodAccess.Private;
        if (isPrivate || graph.HasCaller(method))
        {
            return false;
        }

        // An object that no code of the program makes is made by reflection, if at all. The tests may show that it is.
        var constructors = graph.ConstructorsFor(method);
        var hasUnseenMaker = constructors.Exists(each => !graph.HasCaller(each) && !each.WasInField);
        var isMadeOutside = hasUnseenMaker && (servesRequests || constructors.Exists(each => each.Routine.HasRun));
        return isMadeOutside || assembliesCalledFromOutside.Value.Contains(routine.Assembly.Name);
    }
}

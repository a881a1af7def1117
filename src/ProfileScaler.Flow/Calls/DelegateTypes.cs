using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// What is known of a program's delegates. They are told apart only by their type: invoking a delegate is taken to run
/// any method from which the program makes a delegate that may be of that type. That can only add calls, so it errs
/// high.
/// </summary>
internal sealed class DelegateTypes
{
    /// <summary>For each type that the program makes, the targets from which it does.</summary>
    private readonly Dictionary<DelegateType, HashSet<CallNode>> targetsOf = [];

    private readonly Dictionary<DelegateType, Dispatcher> dispatchers = [];
    private readonly HashSet<DelegateType> invokedOutside = [];
    private readonly HashSet<string> outsideTargets = [];
    private readonly Dictionary<string, CallPlace> firstCombinedAt = [];

    /// <summary>For each type that is invoked, the dispatcher that leads to all that such a delegate can run.</summary>
    public IReadOnlyDictionary<DelegateType, Dispatcher> Dispatchers => dispatchers;

    public Dispatcher GetOrAddDispatcher(DelegateType type)
    {
        if (!dispatchers.TryGetValue(type, out var dispatcher))
        {
            dispatcher = new Dispatcher();
            dispatchers[type] = dispatcher;
            foreach (var target in TargetsOfTypes(type.MayBe))
            {
                dispatcher.AddTarget(target);
            }
        }

        return dispatcher;
    }

    /// <summary>
    /// Notes that the program makes a delegate from a target, and returns the dispatchers that can run it.
    /// </summary>
    public List<Dispatcher> NoteCreated(DelegateType type, CallNode target)
    {
        targetsOf.TryAdd(type, []);
        targetsOf[type].Add(target);

        var invokers = dispatchers.Where(entry => entry.Key.MayBe(type)).Select(entry => entry.Value).ToList();
        foreach (var dispatcher in invokers)
        {
            dispatcher.AddTarget(target);
        }

        return invokers;
    }

    /// <summary>Notes that code which is not instrumented may invoke delegates of a type.</summary>
    public void NoteInvokedOutside(DelegateType type) => invokedOutside.Add(type);

    /// <summary>
    /// Notes that a delegate is made from a method that is not instrumented, such as <c>Task.Run</c> or another
    /// delegate's <c>Invoke</c>. That method may then invoke delegates of any type that its signature names.
    /// </summary>
    public void NoteOutsideTarget(string signature) => outsideTargets.Add(signature);

    /// <summary>Notes that delegates of a type are combined, so that one of them can hold several methods.</summary>
    public void NoteCombined(string type, CallPlace place) => firstCombinedAt.TryAdd(type, place);

    /// <summary>A place that combines delegates of a type, or of any type. It is null if there is none.</summary>
    public CallPlace? PlaceThatCombines(string type) =>
        firstCombinedAt.GetValueOrDefault(type) ?? firstCombinedAt.GetValueOrDefault(Call.AnyDelegate);

    /// <summary>The targets of the delegates that code which is not instrumented may invoke.</summary>
    public List<CallNode> TargetsInvokedOutside()
    {
        // A function pointer has no delegate type by which to follow it.
        bool MayBeInvokedOutside(DelegateType type) =>
            type == DelegateType.Any || IsAmong(type, invokedOutside) || IsNamedByOutsideTarget(type);

        return TargetsOfTypes(MayBeInvokedOutside);
    }

    /// <summary>The targets of the delegates that may be of one of some types.</summary>
    public List<CallNode> TargetsAmong(HashSet<DelegateType> types) => TargetsOfTypes(type => IsAmong(type, types));

    private static bool IsAmong(DelegateType type, HashSet<DelegateType> types) =>
        types.Contains(DelegateType.Any) || types.Any(type.MayBe);

    private bool IsNamedByOutsideTarget(DelegateType type) =>
        outsideTargets.Any(signature =>
            signature.Contains(type.Name, StringComparison.Ordinal)
            || signature.Contains(Call.AnyDelegate, StringComparison.Ordinal)
        );

    private List<CallNode> TargetsOfTypes(Func<DelegateType, bool> isWanted) =>
        [.. targetsOf.Where(entry => isWanted(entry.Key)).SelectMany(entry => entry.Value)];
}

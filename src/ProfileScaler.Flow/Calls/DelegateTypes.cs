using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// What is known of a program's delegates. They are told apart only by their type: invoking a delegate is taken to run
/// any method from which the program makes a delegate that may be of that type. That can only add calls, so it errs
/// high.
/// </summary>
/// <remarks>
/// A "target" is what a delegate runs: a method, or the dispatcher of a virtual method. One type <c>MayBe</c> another
/// if their names match and variance could convert their type arguments. <c>DelegateType.Any</c>, whose name is
/// <c>Call.AnyDelegate</c>, has two uses. A delegate that is made with it is a function pointer or of unknown type, and
/// its target is always taken to be invoked outside. Among types that are invoked outside or shared, it stands for all
/// types.
/// </remarks>
internal sealed class DelegateTypes
{
    /// <summary>For each type that the program makes, the targets from which it does.</summary>
    private readonly Dictionary<DelegateType, HashSet<CallNode>> targetsOf = [];

    private readonly Dictionary<DelegateType, Dispatcher> dispatchers = [];
    private readonly HashSet<DelegateType> invokedOutside = [];

    /// <summary>The signatures of the methods that are made into delegates but are not instrumented.</summary>
    private readonly HashSet<string> outsideTargets = [];

    /// <summary>
    /// By the name of a delegate type, the first place that combines such delegates, as <c>+=</c> does.
    /// </summary>
    private readonly Dictionary<string, CallPlace> firstCombinedAt = [];

    /// <summary>For each type that is invoked, the dispatcher that leads to all that such a delegate can run.</summary>
    public IReadOnlyDictionary<DelegateType, Dispatcher> Dispatchers => dispatchers;

    /// <summary>The dispatcher for invoking a type. <c>NoteCreated</c> adds the targets that are found later.</summary>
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

    /// <summary>
    /// A place that combines delegates of the named type, or of a type that is not known. It is null if there is none,
    /// and each such delegate is then taken to hold one method.
    /// </summary>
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

    /// <summary>The test is on text, so it can match too much, which only exposes more methods.</summary>
    private bool IsNamedByOutsideTarget(DelegateType type) =>
        outsideTargets.Any(signature =>
            signature.Contains(type.Name, StringComparison.Ordinal)
            || signature.Contains(Call.AnyDelegate, StringComparison.Ordinal)
        );

    private List<CallNode> TargetsOfTypes(Func<DelegateType, bool> isWanted) =>
        [.. targetsOf.Where(entry => isWanted(entry.Key)).SelectMany(entry => entry.Value)];
}

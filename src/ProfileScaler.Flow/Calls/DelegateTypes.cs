using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// What is known of a program's delegates. They are told apart only by their type: invoking a delegate is taken to run
/// any method from which the program makes a delegate of that type. That can only add calls, so it errs high.
/// </summary>
internal sealed class DelegateTypes
{
    private readonly Dictionary<string, Dispatcher> dispatchers = [];
    private readonly List<Creation> creations = [];
    private readonly HashSet<string> invokedOutside = [];
    private readonly Dictionary<string, CallPlace> firstCombinedAt = [];

    /// <summary>For each delegate type, the dispatcher that leads to all that such a delegate can run.</summary>
    public IReadOnlyDictionary<string, Dispatcher> Dispatchers => dispatchers;

    public Dispatcher GetOrAddDispatcher(string type)
    {
        if (!dispatchers.TryGetValue(type, out var dispatcher))
        {
            dispatcher = new Dispatcher();
            dispatchers[type] = dispatcher;
        }

        return dispatcher;
    }

    /// <summary>Notes that the program makes a delegate of a type from a target.</summary>
    public void NoteCreated(string type, CallNode target)
    {
        var dispatcher = GetOrAddDispatcher(type);
        if (!dispatcher.HasTarget(target))
        {
            dispatcher.AddTarget(target);
            creations.Add(new Creation(type, target));
        }
    }

    /// <summary>Notes that code which is not instrumented may invoke delegates of a type.</summary>
    public void NoteInvokedOutside(string type) => invokedOutside.Add(type);

    /// <summary>Notes that delegates of a type are combined, so that one of them can hold several methods.</summary>
    public void NoteCombined(string type, CallPlace place) => firstCombinedAt.TryAdd(type, place);

    /// <summary>A place that combines delegates of a type, or of any type. It is null if there is none.</summary>
    public CallPlace? PlaceThatCombines(string type) =>
        firstCombinedAt.GetValueOrDefault(type) ?? firstCombinedAt.GetValueOrDefault(Call.AnyDelegate);

    /// <summary>The targets of the delegates that code which is not instrumented may invoke.</summary>
    public List<CallNode> TargetsInvokedOutside()
    {
        var invoked = creations.Where(creation => MayBeInvokedOutside(creation.Type));
        return [.. invoked.Select(creation => creation.Target)];
    }

    private bool MayBeInvokedOutside(string type)
    {
        // A function pointer has no delegate type by which to follow it.
        if (type == Call.AnyDelegate)
        {
            return true;
        }

        return invokedOutside.Contains(type) || invokedOutside.Contains(Call.AnyDelegate);
    }

    /// <summary>A delegate type, and a target from which the program makes a delegate of that type.</summary>
    private readonly record struct Creation(string Type, CallNode Target);
}

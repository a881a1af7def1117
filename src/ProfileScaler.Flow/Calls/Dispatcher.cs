using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// A node of the call graph that has no code, and passes each call on to one of its targets. It stands for a virtual
/// method with its overrides, for a delegate type, or for enumerating the sequence that an iterator returned.
/// </summary>
internal sealed class Dispatcher : CallNode
{
    private readonly HashSet<CallNode> targets = [];

    public override bool IsFrame => false;

    public override IEnumerable<Routine> Methods => Callees.SelectMany(target => target.Methods);

    /// <summary>
    /// The most runs of its targets for each call, where that can be more than one: the handlers of an event, or the
    /// enumerations of a sequence. It is null if each call runs one target once.
    /// </summary>
    public Bound? Repeats { get; set; }

    /// <summary>Adds a target, unless it is one already.</summary>
    public void AddTarget(CallNode target)
    {
        var isNew = targets.Add(target);
        if (isNew)
        {
            // A dispatcher has no segments, so the 0 only fills the place.
            Calls.Add(new CallEdge(Segment: 0, target));
        }
    }
}

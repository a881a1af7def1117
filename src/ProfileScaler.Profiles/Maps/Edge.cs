namespace ProfileScaler.Profiles.Maps;

/// <summary>A way from one segment to another of the same method, by index.</summary>
internal sealed record Edge(int Target, EdgeKind Kind = EdgeKind.Normal);

/// <summary>
/// How control passes along an <see cref="Edge"/>. A state machine is the compiled body of an async method or iterator.
/// </summary>
internal enum EdgeKind
{
    /// <summary>A branch or a fall-through, also into and out of a <c>finally</c>.</summary>
    Normal,

    /// <summary>To a handler or filter, when something throws.</summary>
    Exception,

    /// <summary>A state machine's way out, at an <c>await</c> or <c>yield</c>.</summary>
    Suspend,

    /// <summary>A state machine's jump from its entry towards the place where it was suspended.</summary>
    Dispatch,

    /// <summary>
    /// From an <c>await</c> or <c>yield</c> to what follows it in the source. It stands for a <see cref="Suspend"/> and
    /// the <see cref="Dispatch"/> that later comes back.
    /// </summary>
    Resume,
}

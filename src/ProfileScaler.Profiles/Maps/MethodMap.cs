namespace ProfileScaler.Profiles.Maps;

/// <summary>One compiled method. Its first segment is entered once for each call, and in no other way.</summary>
/// <param name="Key">A hash of the method's name and code.</param>
/// <param name="Signature">The text by which a <see cref="Call"/> names it as its target.</param>
/// <param name="Name">The <c>Namespace.Type.Method</c> that holds its source.</param>
/// <param name="Segments">Its segments, in IL order.</param>
internal sealed record MethodMap(string Key, string Signature, string Name, ImmutableArray<Segment> Segments)
{
    /// <summary>
    /// The parameter types of the method that holds its source, in short, which tell overloads apart.
    /// </summary>
    public string? Parameters { get; init; }

    /// <summary>The loop statements in its source.</summary>
    public ImmutableArray<SourceLoop> Loops
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>What its code refers to, in a form that is the same in Debug and Release.</summary>
    public ImmutableArray<OperandRun> Operands
    {
        get => field.OrEmpty();
        init;
    }

    public MethodKind Kind { get; init; }

    /// <summary>How code that does not name it in the map can get at it.</summary>
    public MethodAccess Access { get; init; }

    /// <summary>Its exception filters and <c>finally</c> blocks.</summary>
    public ImmutableArray<Handler> Handlers
    {
        get => field.OrEmpty();
        init;
    }

    public bool IsEntryPoint { get; init; }

    /// <summary>Whether the attribute <c>GeneratedCode</c> is on its source, or on what holds that.</summary>
    public bool IsGenerated { get; init; }

    /// <summary>Whether each call of it counts as one demand.</summary>
    public bool IsDemand { get; init; }

    /// <summary>qmax(j), the most executions per demand, if the method stands for a table row that gave it.</summary>
    public double? MaxRate { get; init; }
}

/// <summary>How code outside can get at a method. Each level includes the ways of those before it.</summary>
internal enum MethodAccess
{
    /// <summary>Only by reflection on members that are not public.</summary>
    Private,

    /// <summary>By the usual kind of reflection, as a serialiser, a container or <c>dynamic</c> does.</summary>
    Reflected,

    /// <summary>By a call that is compiled into another assembly.</summary>
    Public,

    /// <summary>The runtime calls it, as often as it sees fit.</summary>
    Runtime,
}

/// <summary>A run of segments, by index, that an exception can enter and that does not catch it.</summary>
internal sealed record Handler(HandlerKind Kind, int First, int Last)
{
    public bool Holds(int segment) => segment >= First && segment <= Last;
}

/// <summary>What a <see cref="Handler"/> is.</summary>
internal enum HandlerKind
{
    /// <summary>A <c>finally</c>, or a fault handler, which is one that only exceptions enter.</summary>
    Finally,

    /// <summary>The condition of a <c>catch ... when</c>.</summary>
    Filter,
}

/// <summary>What a compiled method was in the source.</summary>
internal enum MethodKind
{
    Ordinary,

    /// <summary>A static constructor, or the one that runs a module's initialisers.</summary>
    Initializer,

    /// <summary>A lambda, a local function, or another piece that the compiler moved out of its method.</summary>
    Nested,

    /// <summary>The body of an async method or iterator, whose edges say where it suspends and resumes.</summary>
    StateMachine,
}

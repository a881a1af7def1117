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

    public bool IsEntryPoint { get; init; }

    /// <summary>Whether each call of it counts as one demand.</summary>
    public bool IsDemand { get; init; }

    /// <summary>qmax(j), the most executions per demand, if the method stands for a table row that gave it.</summary>
    public double? MaxRate { get; init; }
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

namespace ProfileScaler.Profiles.Maps;

/// <summary>One place where a segment runs another method, or makes it possible to run it.</summary>
/// <param name="Target">A method's signature, or for the kinds that say so, a delegate type.</param>
/// <param name="Kind">How the target is reached.</param>
internal sealed record Call(string Target, CallKind Kind = CallKind.Direct)
{
    /// <summary>The delegate types that the call is given, or the one that it creates.</summary>
    public ImmutableArray<string> Delegates
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>
    /// The <see cref="DelegateType.Arguments"/> of each of <see cref="Delegates"/>, or of the type that is invoked. It
    /// is empty if none is known.
    /// </summary>
    public ImmutableArray<string> DelegateArguments
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>Whether the result goes straight to a <c>foreach</c>, which enumerates it once.</summary>
    public bool EnumeratedOnce { get; init; }

    /// <summary>Whether the call is made whenever its segment is entered, since nothing can throw first.</summary>
    public bool IsCertain { get; init; }

    /// <summary>For a virtual call on a value of a known struct or enum: that type, whose own method runs.</summary>
    public string? Receiver { get; init; }

    /// <summary>
    /// For a new delegate that goes straight into a call and nowhere else: the method called, whose own
    /// <see cref="Delegates"/> then leaves that argument out.
    /// </summary>
    public string? PassedTo { get; init; }

    /// <summary>
    /// Stands in <see cref="Delegates"/> for a parameter that takes any delegate, and for a function pointer.
    /// </summary>
    public const string AnyDelegate = "System.Delegate";

    /// <summary>Each of <see cref="Delegates"/>, with its type arguments.</summary>
    public IEnumerable<DelegateType> DelegateTypes() =>
        Delegates.Select((name, index) => new DelegateType(name, DelegateArguments.ElementAtOrDefault(index)));

    /// <summary>The type of delegate that a call of the kind <see cref="CallKind.InvokeDelegate"/> invokes.</summary>
    public DelegateType InvokedType() => new(Target, DelegateArguments.FirstOrDefault());
}

/// <summary>How a <see cref="Call"/> reaches its target.</summary>
internal enum CallKind
{
    /// <summary>Runs the target itself.</summary>
    Direct,

    /// <summary>Runs the target, or a method that overrides or implements it.</summary>
    Virtual,

    /// <summary>Starts an async method or iterator, which then runs through once.</summary>
    StateMachine,

    /// <summary>Makes a sequence that may be enumerated any number of times.</summary>
    Enumerable,

    /// <summary>Takes the target's address, so that a delegate or function pointer can run it later.</summary>
    CreateDelegate,

    /// <summary>Invokes a delegate. The target is its type.</summary>
    InvokeDelegate,

    /// <summary>
    /// Combines delegates. The target is their type, whose values may then hold any number of methods.
    /// </summary>
    CombineDelegates,
}

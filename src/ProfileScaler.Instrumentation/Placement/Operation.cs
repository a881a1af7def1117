namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// What an IL instruction does, in just enough detail to tell whether it can throw and how it changes the stack.
/// <see cref="Operations"/> lists the instructions of each kind.
/// </summary>
internal enum Operation
{
    /// <summary>Any instruction that is not understood here. It is taken to be able to throw.</summary>
    Unknown,

    /// <summary>A <c>nop</c>, a return, or a branch other than <c>leave</c>.</summary>
    Control,

    /// <summary>Pushes a number or null.</summary>
    LoadConstant,

    /// <summary>Pushes an argument, which may be <c>this</c>.</summary>
    LoadArgument,

    /// <summary>Pushes a local.</summary>
    LoadLocal,

    /// <summary>Pushes the address of an argument or a local.</summary>
    LoadVariableAddress,

    /// <summary>Pushes a copy of the top value.</summary>
    Duplicate,

    /// <summary>Pops a value, and discards it or stores it in an argument or a local.</summary>
    Consume,

    /// <summary>Replaces one value by its negation, its complement, or a conversion with no overflow check.</summary>
    Unary,

    /// <summary>Replaces two values by a result, with no overflow check and no division.</summary>
    Binary,

    /// <summary>Replaces two values by their quotient or remainder.</summary>
    Division,

    /// <summary>Replaces an object, an address or a struct by the value of one of its fields.</summary>
    LoadField,

    /// <summary>Replaces an object or an address by the address of one of its fields.</summary>
    LoadFieldAddress,

    /// <summary>Replaces an address by the value stored there.</summary>
    LoadFromAddress,

    /// <summary>Pops a value and the object or address beneath it, and stores the first in the second.</summary>
    StoreInTarget,

    /// <summary>Pops an address, and zeroes the value stored there.</summary>
    ClearAtAddress,

    /// <summary>Pushes a static field.</summary>
    LoadStaticField,

    /// <summary>Calls a method or constructor.</summary>
    Call,
}

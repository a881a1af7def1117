namespace ProfileScaler.Flow;

/// <summary>What a limit limits.</summary>
public enum LimitKind
{
    /// <summary>The most times that a loop's body starts, each time the loop is reached.</summary>
    Loop,

    /// <summary>The most calls of a recursive group's methods on the stack at once.</summary>
    Recursion,

    /// <summary>The most calls of a method per demand, from all callers.</summary>
    Calls,

    /// <summary>
    /// The most handlers in one delegate, enumerations of one sequence, or runs of a filter in one call.
    /// </summary>
    Repeats,

    /// <summary>Code that cannot run.</summary>
    Defensive,

    /// <summary>Code that runs once in a process.</summary>
    Initialization,
}

namespace ProfileScaler.Cli;

/// <summary>The part that a profile plays in a command.</summary>
internal enum ProfileRole
{
    /// <summary>Tests or module tests, on which a bound rests. A gate passes only if these are sound.</summary>
    Evidence,

    /// <summary>Real use, or a scenario that could be run. A live field profile is always incomplete.</summary>
    Use,
}

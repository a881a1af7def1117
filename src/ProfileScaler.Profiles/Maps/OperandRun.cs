namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// What the code from one sequence point to the next refers to: the members, types and constants to which the compiler
/// bound its names. The same text can be bound otherwise in another build.
/// </summary>
/// <param name="Line">The line on which its statement starts, or 0 for code that belongs to no statement.</param>
/// <param name="Column">The column at which its statement starts.</param>
/// <param name="Hashes">A hash of each operand, in the order of the IL.</param>
internal sealed record OperandRun(int Line, int Column, ImmutableArray<uint> Hashes);

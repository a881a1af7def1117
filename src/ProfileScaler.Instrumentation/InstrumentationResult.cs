namespace ProfileScaler.Instrumentation;

/// <summary>What was instrumented, what was not, and what the user should know.</summary>
public sealed record InstrumentationResult(
    string Output,
    ImmutableArray<InstrumentedAssembly> Assemblies,
    ImmutableArray<SkippedAssembly> Skipped,
    ImmutableArray<string> Warnings
);

/// <summary>An assembly that now counts.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Path">Its file in the output folder.</param>
/// <param name="Methods">The number of methods counted.</param>
/// <param name="Segments">The number of counters.</param>
/// <param name="Length">L, in executable source lines.</param>
/// <param name="LengthsEstimated">Whether the lengths are estimated from IL, for want of a PDB.</param>
public sealed record InstrumentedAssembly(
    string Name,
    string Path,
    int Methods,
    int Segments,
    double Length,
    bool LengthsEstimated
);

/// <summary>A file that was chosen, but is copied as it is.</summary>
public sealed record SkippedAssembly(string Name, string Reason);

using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source;

/// <summary>What an assembly and its PDB keep of the build, beyond positions.</summary>
/// <remarks>
/// The last two parts read the assembly when they are used, so only the thread that has the assembly may use them.
/// </remarks>
/// <param name="Documents">All the compiler's source files.</param>
/// <param name="CompilerOptions">The compiler's options by name.</param>
/// <param name="References">The assemblies that it was compiled against, as far as they can be found.</param>
/// <param name="Types">The names of each type's members, by the type's name in metadata.</param>
/// <param name="StatementsWithConstants">The statements of a document, by its path, that load integers.</param>
internal sealed record BuildRecord(
    IReadOnlyList<BuildDocument> Documents,
    IReadOnlyDictionary<string, string> CompilerOptions,
    IEnumerable<string> References,
    IEnumerable<(string Name, IEnumerable<string> Members)> Types,
    Func<string, IEnumerable<CompiledStatement>> StatementsWithConstants
)
{
    public string[] Defines =>
        CompilerOptions.GetValueOrDefault("define", "").Split(',', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>One compiled copy of a statement, with the integer constants that it loads, in order.</summary>
internal sealed record CompiledStatement(SourceSpan Span, List<long> Constants);

/// <summary>A source file, and its content if the PDB holds it.</summary>
internal sealed record BuildDocument(SourceDocument Document, Func<byte[]?> EmbeddedSource);

using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source;

/// <summary>What an assembly and its PDB keep of the build, beyond positions.</summary>
/// <param name="Documents">All the compiler's source files. The map's own come first, in its order.</param>
/// <param name="CompilerOptions">The compiler's options by name.</param>
/// <param name="References">The assemblies that it was compiled against, as far as they can be found.</param>
/// <param name="Types">The names of each type's members, by the type's name in metadata.</param>
/// <param name="LoadsConstant">Whether the code of a document's line, by its index, loads an integer.</param>
internal sealed record BuildRecord(
    IReadOnlyList<BuildDocument> Documents,
    IReadOnlyDictionary<string, string> CompilerOptions,
    IEnumerable<string> References,
    IEnumerable<(string Name, IEnumerable<string> Members)> Types,
    Func<int, int, long, bool> LoadsConstant
)
{
    public string[] Defines =>
        CompilerOptions.GetValueOrDefault("define", "").Split(',', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>A source file, and its content if the PDB holds it.</summary>
internal sealed record BuildDocument(SourceDocument Document, Func<byte[]?> EmbeddedSource);

using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>
/// Gathers from an assembly and its PDB what is needed to read its sources as the compiler did: the files, the options
/// and the references. Only the proof of a loop bound needs most of it, so that part is read when first asked for.
/// </summary>
/// <remarks>
/// The sources are analysed before any IL is rewritten, so a late read still sees the module as it was built. A file or
/// reference may be missing here, and a name in the sources could then resolve to the wrong thing. Two records guard a
/// proof against that. The declared types show which names the sources at hand lack, and no proof uses such a name.
/// The compiled constants are the integers that each statement's IL loads. They confirm that a constant had, in the
/// real build, the value that this second reading gives it.
/// </remarks>
internal static class BuildReader
{
    /// <summary>The portable PDB format's id for the compiler's list of references.</summary>
    private static readonly Guid CompilationReferences = new("7E4D4708-096E-4C5C-AEDA-CB10BA6A740D");

    /// <summary>Programs refer to facades such as System.Runtime, which forward their types to these.</summary>
    private static readonly string[] BehindFacades =
    [
        "System.Private.CoreLib",
        "System.Private.Uri",
        "System.Private.Xml",
        "System.Private.Xml.Linq",
    ];

    /// <param name="loaded">The assembly, not yet rewritten.</param>
    /// <param name="documents">Its source files.</param>
    /// <param name="locator">Finds the assemblies that it refers to.</param>
    public static BuildRecord Read(LoadedModule loaded, List<BuildDocument> documents, AssemblyLocator locator)
    {
        var module = loaded.Module;
        var constants = new Lazy<ILookup<string, CompiledStatement>>(() => CompiledConstants.ByFile(module));

        return new BuildRecord(
            documents,
            loaded.CompilerOptions(),
            ReferencePaths(module, locator),
            DeclaredTypes(module),
            path => constants.Value[path]
        );
    }

    /// <summary>
    /// The source files of an assembly whose PDB cannot be listed, so that only those with counted code are known. One
    /// made-up file that can never be found tells the analysis of sources so, lest it take a partial type to be whole.
    /// </summary>
    public static List<BuildDocument> KnownDocuments(DocumentList mapped)
    {
        var documents = new List<BuildDocument>();
        foreach (var (index, document) in mapped.Describe().Index())
        {
            var embedded = mapped.EmbeddedSource(index);
            documents.Add(new BuildDocument(document, () => embedded));
        }

        return [.. documents, new BuildDocument(new SourceDocument("", null), () => null)];
    }

    // A name with an angle bracket is the compiler's own, or that of a 'file' type. Neither can be named from another
    // file, so the lack of one changes the meaning of nothing.
    private static IEnumerable<(string Name, IEnumerable<string> Members)> DeclaredTypes(ModuleDefinition module) =>
        module
            .GetTypes()
            .Where(type => !type.FullName.Contains('<', StringComparison.Ordinal))
            .Select(type => (type.FullName.Replace('/', '+'), MemberNames(type)));

    private static IEnumerable<string> MemberNames(TypeDefinition type) =>
        type.Fields.Concat<IMemberDefinition>(type.Properties).Concat(type.Methods).Select(member => member.Name);

    // The compiler copies constants into the code, so an assembly that gave only constants is named in the PDB alone.
    private static IEnumerable<string> ReferencePaths(ModuleDefinition module, AssemblyLocator locator)
    {
        var record = module
            .CustomDebugInformations.OfType<BinaryCustomDebugInformation>()
            .FirstOrDefault(entry => entry.Identifier == CompilationReferences);
        var namedInAssembly = module.AssemblyReferences.Select(reference => reference.Name);
        var namedInPdb = ReferenceNames(record?.Data ?? []);
        var names = namedInAssembly.Concat(namedInPdb).Concat(BehindFacades).ToList();

        // A reference that is not found is left out. Its names then do not resolve, and no proof rests on such a name.
        return names.Select(locator.Find).OfType<string>().Distinct();
    }

    /// <summary>Each entry is a file name, a zero, its aliases, a zero, and four fields of fixed size.</summary>
    private static List<string> ReferenceNames(ReadOnlySpan<byte> record)
    {
        // The fields are flags, a time stamp, a file size and the module's id.
        const int FixedBytes = 1 + 4 + 4 + 16;
        var names = new List<string>();
        while (true)
        {
            var nameLength = record.IndexOf((byte)0);
            var aliasesLength = nameLength < 0 ? -1 : record[(nameLength + 1)..].IndexOf((byte)0);
            if (aliasesLength < 0)
            {
                return names;
            }

            names.Add(Path.GetFileNameWithoutExtension(Encoding.UTF8.GetString(record[..nameLength])));
            var entryLength = nameLength + 1 + aliasesLength + 1 + FixedBytes;
            record = record[Math.Min(record.Length, entryLength)..];
        }
    }
}

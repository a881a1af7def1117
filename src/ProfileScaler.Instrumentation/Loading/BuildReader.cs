using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Loops;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Gathers what the analysis of sources needs to know of a build. Most of it is read only if a loop asks for it.</summary>
internal static class BuildReader
{
    private static readonly Guid CompilationReferences = new("7E4D4708-096E-4C5C-AEDA-CB10BA6A740D");
    private static readonly string[] BehindFacades =
    [
        "System.Private.CoreLib",
        "System.Private.Uri",
        "System.Private.Xml",
        "System.Private.Xml.Linq",
    ];

    public static BuildRecord Read(LoadedModule loaded, string path, DocumentList mapped, AssemblyLocator locator)
    {
        var module = loaded.Module;
        var documents = mapped
            .Describe()
            .Select((document, index) => new BuildDocument(document, () => mapped.EmbeddedSource(index)))
            .ToList();
        var known = documents.Select(entry => entry.Document.Path).ToHashSet();
        documents.AddRange(module.HasSymbols ? PdbDocuments.Of(path, except: known) : []);
        var constants = new Lazy<ILookup<(string, long), SequencePoint>>(() =>
            Constants(module).ToLookup(entry => (entry.Point.Document.Url, entry.Value), entry => entry.Point)
        );
        return new BuildRecord(
            documents,
            loaded.CompilerOptions(),
            References(module, locator),
            module
                .GetTypes()
                .Where(type => !type.FullName.Contains('<', StringComparison.Ordinal))
                .Select(type => (type.FullName.Replace('/', '+'), Members(type))),
            (document, line, value) =>
                constants
                    .Value[(documents[document].Document.Path, value)]
                    .Any(point => point.StartLine <= line && line <= point.EndLine)
        );
    }

    private static IEnumerable<string> Members(TypeDefinition type) =>
        type.Fields.Concat<IMemberDefinition>(type.Properties).Concat(type.Methods).Select(member => member.Name);

    // An assembly that gave only constants is named in the PDB alone.
    private static IEnumerable<string> References(ModuleDefinition module, AssemblyLocator locator)
    {
        var record = module
            .CustomDebugInformations.OfType<BinaryCustomDebugInformation>()
            .FirstOrDefault(entry => entry.Identifier == CompilationReferences);
        var names = module
            .AssemblyReferences.Select(reference => reference.Name)
            .Concat(ReferenceNames(record?.Data ?? []))
            .Concat(BehindFacades);
        foreach (var path in names.Select(locator.Find).OfType<string>().Distinct())
        {
            yield return path;
        }
    }

    // Each entry is a file name and its aliases, both ended by zero, and then flags, a time stamp, a size and an MVID.
    private static List<string> ReferenceNames(ReadOnlySpan<byte> record)
    {
        const int FixedBytes = 1 + 4 + 4 + 16;
        var names = new List<string>();
        while (
            record.IndexOf((byte)0) is >= 0 and var name
            && record[(name + 1)..].IndexOf((byte)0) is >= 0 and var aliases
        )
        {
            names.Add(Path.GetFileNameWithoutExtension(Encoding.UTF8.GetString(record[..name])));
            record = record[Math.Min(record.Length, name + aliases + 2 + FixedBytes)..];
        }

        return names;
    }

    private static IEnumerable<(SequencePoint Point, long Value)> Constants(ModuleDefinition module)
    {
        foreach (var method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            var points = method.DebugInformation.SequencePoints.ToLookup(point => point.Offset);
            SequencePoint? current = null;
            foreach (var instruction in method.Body.Instructions)
            {
                current = points[instruction.Offset].LastOrDefault() ?? current;
                if (current is { IsHidden: false } && CounterPatterns.Constant(instruction) is { } value)
                {
                    yield return (current, value);
                }
            }
        }
    }
}

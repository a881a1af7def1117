using System.Text.RegularExpressions;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Selection;

/// <summary>The names by which a <see cref="CodeGlob"/> can pick some code.</summary>
/// <param name="Assembly">Its assembly, or null for a row that names none.</param>
/// <param name="Types">Its type and those in which that is nested, as the source has them. Empty if unknown.</param>
internal sealed partial record CodeName(string? Assembly, IReadOnlyList<string> Types)
{
    /// <summary>What stands in for the assembly of a row that names none: its id and its file.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    /// <summary>The code of a type, given its name in metadata, such as <c>Shop.Cart`1/Line</c>.</summary>
    public static CodeName OfType(string assembly, string metadataName) =>
        new(assembly, [.. Prefixes(metadataName, '/').Select(CompilerNames.TypeInSource)]);

    /// <summary>A recorded method. A lambda or state machine belongs to the type that holds its source.</summary>
    public static CodeName OfMethod(string assembly, MethodMap method)
    {
        var compiledInto = OfType(assembly, method.Signature.Split("::")[0]).Types;
        var owners = compiledInto.Where(type => method.Name.StartsWith($"{type}.", StringComparison.Ordinal)).ToList();
        return new CodeName(assembly, owners.Count > 0 ? owners : TypesAround(method.Name));
    }

    /// <summary>A row of a table or of a coverage report.</summary>
    public static CodeName OfRow(SegmentInfo segment)
    {
        var recordedId = RecordedId().Match(segment.Id);
        var assembly = segment.Assembly ?? (recordedId.Success ? recordedId.Groups[1].Value : null);
        return new CodeName(assembly, TypesAround(segment.Method ?? ""))
        {
            OtherNames = segment.File is null ? [segment.Id] : [segment.Id, segment.File],
        };
    }

    /// <summary>
    /// A method's name alone does not tell a namespace from an outer type, so all that precedes a dot is taken as a
    /// type. Coverage tools write <c>Type.Method</c> or <c>Result Type::Method(Parameters)</c>.
    /// </summary>
    private static List<string> TypesAround(string method)
    {
        var name = method.Split('(')[0].Split(' ')[^1].Replace("::", ".", StringComparison.Ordinal);
        return [.. Prefixes(CompilerNames.TypeInSource(name), '.').SkipLast(1)];
    }

    private static IEnumerable<string> Prefixes(string name, char separator)
    {
        var parts = name.Split(separator);
        return Enumerable.Range(1, parts.Length).Select(count => string.Join(separator, parts[..count]));
    }

    /// <summary>Matches the id of a recorded segment, which an exported table keeps: assembly, key and index.</summary>
    [GeneratedRegex(@"^([^:]+):[0-9a-f]{16}[^:]*:\d+$")]
    private static partial Regex RecordedId();
}

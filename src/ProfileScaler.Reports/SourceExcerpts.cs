using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports;

/// <summary>Says where a segment is, and quotes its line if the very file that was compiled is at hand.</summary>
/// <param name="folders">Where to search for source files that have moved.</param>
/// <param name="tables">The profiles whose source files may be quoted.</param>
internal sealed class SourceExcerpts(IReadOnlyList<string> folders, params IEnumerable<SegmentTable?> tables)
{
    private const int LongestExcerpt = 43;

    private readonly SourceFinder finder = new(folders);
    private readonly Dictionary<string, SourceFile?> searchResults = [];
    private readonly ILookup<string, SourceDocument> versionsByPath = VersionsByPath(tables);

    /// <summary>A key that is equal for segments at one place, which a listing shows as one row.</summary>
    public static (string? File, string Place) PlaceKey(SegmentInfo segment) => (segment.File, segment.ListedPlace);

    /// <summary>
    /// The segment's place. If that is a source line, a second, indented line follows, with the code or, if the file
    /// is not at hand, the method's name. That excerpt is cut to <paramref name="longest"/> characters. A third line
    /// names the <paramref name="untestedPart"/>, if the tests run the rest of the line.
    /// </summary>
    public string Describe(SegmentInfo segment, int longest = LongestExcerpt, string? untestedPart = null)
    {
        if (segment.File is null || segment.Line is null || segment.GeneratedMember is not null)
        {
            return segment.ListedPlace;
        }

        var code = CodeAt(segment.File, segment.Line.Value);
        var excerpt = code ?? TypeAndMethod(segment.Method ?? "");
        var part = untestedPart is null ? "" : $"\n(only {untestedPart})";
        return $"{segment.Place}\n  {PlainText.Shorten(excerpt, longest)}{part}";
    }

    /// <summary>The segment's line of code, cut to a number of characters. Null if it is not at hand.</summary>
    public string? Quote(SegmentInfo segment, int longest)
    {
        var code = segment is { File: string path, Line: int line } ? CodeAt(path, line) : null;
        return code is null ? null : PlainText.Shorten(code, longest);
    }

    /// <summary>The file that was compiled from this path, or null if it is not at hand.</summary>
    public SourceFile? File(string path)
    {
        if (searchResults.TryGetValue(path, out var known))
        {
            return known;
        }

        // Two builds can have different files at one path, and then neither is sure to be the one meant.
        var versions = versionsByPath[path].ToList();
        var found = versions.Count == 1 ? finder.Find(versions[0]) : null;
        searchResults[path] = found;
        return found;
    }

    private static ILookup<string, SourceDocument> VersionsByPath(IEnumerable<SegmentTable?> tables)
    {
        var assemblies = tables.SelectMany(table => table?.Recording?.Assemblies ?? []);
        var documents = assemblies.SelectMany(assembly => assembly.Map.Documents);
        var versions = documents.DistinctBy(document => (document.Path, document.Checksum));
        return versions.ToLookup(document => document.Path);
    }

    /// <summary>A method's full name without its namespace.</summary>
    public static string TypeAndMethod(string fullName)
    {
        // A constructor is named as in "Type..ctor", which splits into one more part than "Type.Method" does.
        var isConstructor = fullName.Contains("..", StringComparison.Ordinal);
        var partsKept = isConstructor ? 3 : 2;
        return string.Join('.', fullName.Split('.').TakeLast(partsKept));
    }

    private string? CodeAt(string path, int lineNumber)
    {
        var line = File(path)?.Lines.ElementAtOrDefault(lineNumber - 1);
        return line?.Trim().Replace('\t', ' ');
    }
}

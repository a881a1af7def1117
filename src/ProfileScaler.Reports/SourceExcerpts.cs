using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports;

/// <summary>Says where a segment is, and quotes its line if the very file that was compiled is at hand.</summary>
internal sealed class SourceExcerpts(IReadOnlyList<string> folders, params IEnumerable<SegmentTable?> tables)
{
    private const int LongestExcerpt = 43;

    private readonly SourceFinder finder = new(folders);
    private readonly Dictionary<string, SourceFile?> files = [];
    private readonly ILookup<string, SourceDocument> documents = tables
        .SelectMany(table => table?.Recording?.Assemblies ?? [])
        .SelectMany(assembly => assembly.Map.Documents)
        .DistinctBy(document => (document.Path, document.Checksum))
        .ToLookup(document => document.Path);

    /// <summary>Segments with the same place are shown as one.</summary>
    public static (string? File, string Place) PlaceKey(SegmentInfo segment) => (segment.File, segment.Place);

    /// <summary>The place, and under it the code or else the method.</summary>
    public string Describe(SegmentInfo segment, int longest = LongestExcerpt) =>
        segment is { File: { } file, Line: { } line }
            ? $"{segment.Place}\n  {PlainText.Shorten(File(file)?.Lines.ElementAtOrDefault(line - 1)?.Trim().Replace('\t', ' ') ?? WithoutNamespace(segment.Method ?? ""), longest)}"
            : segment.Place;

    private static string WithoutNamespace(string method) =>
        string.Join('.', method.Split('.').TakeLast(method.Contains("..", StringComparison.Ordinal) ? 3 : 2));

    // Two builds can have different files at one path, and then neither is sure to be the one meant.
    public SourceFile? File(string path) =>
        files.TryGetValue(path, out var known)
            ? known
            : files[path] = documents[path].ToList() is [var document] ? finder.Find(document) : null;
}

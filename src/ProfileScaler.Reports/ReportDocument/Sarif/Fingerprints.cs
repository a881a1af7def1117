using System.Security.Cryptography;
using System.Text;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.ReportDocument.Sarif;

/// <summary>
/// Gives each line an identity that outlasts edits around it, and is the same on every machine. It is made of the
/// line's method, the tokens of its statement, and how many like statements come before it in that method.
/// </summary>
internal sealed class Fingerprints
{
    private const int HashBytes = 8;

    private readonly Dictionary<(string File, int Line), string> byLine = [];

    /// <param name="tables">The profiles whose lines may be asked for. The first to have a line describes it.</param>
    public Fingerprints(params IEnumerable<SegmentTable?> tables)
    {
        var maps = tables.SelectMany(table => table?.Recording?.Assemblies ?? []).Select(build => build.Map);
        foreach (var map in maps)
        {
            foreach (var method in map.Methods.GroupBy(each => $"{each.Name}({each.Parameters})"))
            {
                Add(method.Key, method.SelectMany(each => each.Segments).SelectMany(each => each.Statements), map);
            }
        }
    }

    /// <summary>A row of a table has no statement, and is known by its id.</summary>
    public string Of(SegmentInfo segment) =>
        Hash(byLine.GetValueOrDefault((segment.File!, segment.Line!.Value), segment.Id));

    private static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, HashBytes) + ":1";

    private void Add(string method, IEnumerable<Statement> parts, AssemblyMap map)
    {
        var starts = parts.Where(part => part.Role == StatementRole.Start);
        var timesSeen = new Dictionary<(uint Tokens, uint Shape), int>();
        foreach (var start in starts.OrderBy(part => (part.Document, part.Span.Line, part.Span.Column)))
        {
            var key = (start.Tokens, start.Shape);
            timesSeen[key] = timesSeen.GetValueOrDefault(key) + 1;
            var identity = FormattableString.Invariant($"{method} {start.Tokens} {start.Shape} {timesSeen[key]}");
            byLine.TryAdd((map.Documents[start.Document].Path, start.Span.Line), identity);
        }
    }
}

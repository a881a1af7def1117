using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Reports.Outputs;
using static System.FormattableString;

namespace ProfileScaler.Reports.Graphs;

/// <summary>The text in a segment's box: its figures, its statements and its condition.</summary>
internal static class SegmentCaption
{
    private const int MostStatements = 8;
    private const int LongestQuote = 56;

    public static IEnumerable<string> Lines(MappedMethod found, int index, SegmentRow row, SourceExcerpts sources)
    {
        var segment = found.Method.Segments[index];
        var use = row.Ran
            ? $"count {Numbers.Count(row.Count.GetValueOrDefault())}, rate {Numbers.Rounded(row.Rate.GetValueOrDefault())}"
            : "NEVER RAN";
        var heading = Invariant(
            $"#{index} length {(row.Segment.LengthEstimated ? "about " : "")}{Numbers.Rounded(segment.Length)}, {use}"
        );
        var quotes = segment
            .Statements.Where(statement => statement.IsCode)
            .Select(statement =>
                Quote(statement, sources.File(found.Assembly.Documents[statement.Document].Path)?.Lines)
            )
            .Distinct()
            .ToList();
        string[] condition = segment.Condition is { } decision
            ? [$"decides: {PlainText.Shorten(decision.Text, LongestQuote)}"]
            : [];
        return quotes.Count == 0 && segment.Length == 0
            ? [heading, "(compiler's code)", .. condition]
            : [heading, .. Abridged(quotes), .. condition];
    }

    // The last statement stays, because it is the one that branches.
    private static List<string> Abridged(List<string> quotes) =>
        quotes.Count <= MostStatements
            ? quotes
            :
            [
                .. quotes[..(MostStatements - 2)],
                $"({Wording.Count(quotes.Count - MostStatements + 1, "more statement")})",
                quotes[^1],
            ];

    private static string Quote(Statement statement, string[]? file)
    {
        var code = file is null ? "" : Code(statement.Span, file);

        // The test of a foreach loop is placed on its keyword, which says nothing alone.
        code = code == "in" ? "next item?" : code;
        var isContinued = statement.Role == StatementRole.Continuation;
        return code.Length == 0
            ? Invariant($"line {statement.Span.Line}{(isContinued ? ", continued" : "")}")
            : Invariant(
                $"{statement.Span.Line}{(isContinued ? " continued" : "")}: {PlainText.Shorten(code, LongestQuote)}"
            );
    }

    // The statement and not its whole line, which tells the three parts of a for loop apart. A #line directive can point past the text.
    private static string Code(SourceSpan span, string[] file) =>
        string.Join(
            ' ',
            file.Index()
                .Take(Math.Max(0, span.Line - 1)..Math.Max(0, span.EndLine))
                .Select(line =>
                {
                    var start = line.Index + 1 == span.Line ? Math.Clamp(span.Column - 1, 0, line.Item.Length) : 0;
                    var end =
                        line.Index + 1 == span.EndLine
                            ? Math.Clamp(span.EndColumn - 1, start, line.Item.Length)
                            : line.Item.Length;
                    return line.Item[start..end].Trim().Replace('\t', ' ');
                })
        );
}

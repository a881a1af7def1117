using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Reports.Outputs;
using static System.FormattableString;

namespace ProfileScaler.Reports.Graphs;

/// <summary>The text in a segment's box: its figures, its statements and its condition.</summary>
internal static class SegmentCaption
{
    private const int MostStatementLines = 8;
    private const int LongestQuote = 56;

    public static List<string> Lines(MappedMethod mapped, int index, SegmentRow row, SourceExcerpts sources)
    {
        var segment = mapped.Method.Segments[index];
        List<string> lines = [Heading(index, segment, row)];

        var quotes = Quotes(mapped.Assembly, segment, sources).Distinct().ToList();
        if (quotes.Count == 0 && segment.Length == 0)
        {
            lines.Add("(compiler's code)");
        }
        else
        {
            lines.AddRange(Abridged(quotes));
        }

        var condition = ConditionOf(segment);
        if (condition is not null)
        {
            lines.Add($"decides: {PlainText.Shorten(condition, LongestQuote)}");
        }

        return lines;
    }

    private static string? ConditionOf(Segment segment)
    {
        if (segment.Condition is { Arms.IsEmpty: false })
        {
            return segment.Condition.Text;
        }

        return segment.Branch == BranchKind.Added ? null : segment.Test?.Text ?? segment.Condition?.Text;
    }

    private static string Heading(int index, Segment segment, SegmentRow row)
    {
        var about = row.Segment.LengthEstimated ? "about " : "";
        var use = row.Ran
            ? $"count {Numbers.Count(row.Count ?? 0)}, rate {Numbers.Rounded(row.Rate ?? 0)}"
            : "NEVER RAN";
        return Invariant($"#{index} length {about}{Numbers.Rounded(segment.Length)}, {use}");
    }

    private static IEnumerable<string> Quotes(AssemblyMap assembly, Segment segment, SourceExcerpts sources)
    {
        foreach (var statement in segment.Statements.Where(statement => statement.IsCode))
        {
            var file = sources.File(assembly.Documents[statement.Document].Path);
            yield return Quote(statement, file?.Lines);
        }
    }

    /// <summary>Leaves out the middle of a long list. The last statement stays, as it is what branches.</summary>
    private static List<string> Abridged(List<string> quotes)
    {
        if (quotes.Count <= MostStatementLines)
        {
            return quotes;
        }

        // Two of the lines go to the note and to the last statement.
        var opening = quotes[..(MostStatementLines - 2)];
        var leftOut = quotes[opening.Count..^1];
        var note = $"({Wording.Count(leftOut.Count, "more statement")})";
        return [.. opening, note, quotes[^1]];
    }

    /// <summary>A statement's line number and, if its file is at hand, its code.</summary>
    private static string Quote(Statement statement, string[]? fileLines)
    {
        var line = statement.Span.Line;
        var isContinued = statement.Role == StatementRole.Continuation;
        var code = fileLines is null ? "" : CodeIn(statement.Span, fileLines);
        if (code.Length == 0)
        {
            return isContinued ? Invariant($"line {line}, continued") : Invariant($"line {line}");
        }

        // The compiler places the test of a foreach loop on its keyword "in", which says nothing alone.
        if (code == "in")
        {
            code = "next item?";
        }

        var continued = isContinued ? " continued" : "";
        return Invariant($"{line}{continued}: {PlainText.Shorten(code, LongestQuote)}");
    }

    /// <summary>
    /// The text of a span, joined into one line. Quoting the span and not its whole line tells the three parts of a
    /// <c>for</c> loop apart. A <c>#line</c> directive can point past the text, so every position is clamped.
    /// </summary>
    private static string CodeIn(SourceSpan span, string[] fileLines)
    {
        // A span counts lines and columns from 1.
        var firstLine = Math.Max(1, span.Line);
        var lastLine = Math.Min(span.EndLine, fileLines.Length);
        List<string> pieces = [];
        for (var line = firstLine; line <= lastLine; line++)
        {
            var text = fileLines[line - 1];
            var start = line == span.Line ? Math.Clamp(span.Column - 1, 0, text.Length) : 0;
            var end = line == span.EndLine ? Math.Clamp(span.EndColumn - 1, start, text.Length) : text.Length;
            pieces.Add(text[start..end].Trim().Replace('\t', ' '));
        }

        return string.Join(' ', pieces);
    }
}

using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Lengths;

/// <summary>The lines on which a statement has code of its own, leaving out statements nested in it.</summary>
/// <param name="Lines">The line numbers.</param>
/// <param name="IsBrace">Whether the statement is just one punctuation mark, or null if its text is unknown.</param>
internal sealed record CodeLines(int[] Lines, bool? IsBrace)
{
    // This guards against a damaged PDB. No real statement has nearly so many lines.
    private const int MostLinesAfterFirst = 100_000;

    /// <summary>
    /// Estimates the code lines of a file's statements without its text. Every line of a statement is taken as code.
    /// But one that has others inside it keeps only its first line, since what lies between them is mostly braces,
    /// comments and blank lines.
    /// </summary>
    public static Dictionary<SourceSpan, CodeLines> FromPositions(IReadOnlyCollection<SourceSpan> spans)
    {
        var codeLines = new Dictionary<SourceSpan, CodeLines>(spans.Count);

        // These are the statements around the current one, with the innermost on top.
        var enclosing = new Stack<SourceSpan>();
        foreach (var span in OutermostFirst(spans))
        {
            while (enclosing.Count > 0 && !enclosing.Peek().Contains(span))
            {
                enclosing.Pop();
            }

            codeLines[span] = new CodeLines(AllLinesOf(span), IsBrace: null);
            if (enclosing.TryPeek(out var outer))
            {
                codeLines[outer] = new CodeLines([outer.Line], IsBrace: null);
            }

            enclosing.Push(span);
        }

        return codeLines;
    }

    /// <summary>Sorts spans by where they start. Of those that start together, the longest comes first.</summary>
    public static IEnumerable<SourceSpan> OutermostFirst(IEnumerable<SourceSpan> spans) =>
        spans.OrderBy(span => (span.Line, span.Column, -span.EndLine, -span.EndColumn));

    private static int[] AllLinesOf(SourceSpan span)
    {
        var linesAfterFirst = Math.Clamp(span.EndLine - span.Line, 0, MostLinesAfterFirst);
        return [.. Enumerable.Range(span.Line, linesAfterFirst + 1)];
    }
}

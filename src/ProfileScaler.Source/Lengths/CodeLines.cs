using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Lengths;

/// <summary>The lines on which a statement has code of its own, leaving out statements nested in it.</summary>
/// <param name="Lines">The line numbers.</param>
/// <param name="IsBrace">Whether it is only punctuation, or null if the text is unknown.</param>
internal sealed record CodeLines(IReadOnlyCollection<int> Lines, bool? IsBrace)
{
    // Guards against a damaged PDB, and is far longer than any real statement.
    private const int LongestStatement = 100_000;

    /// <summary>
    /// Without the text, every line of a statement is taken as code. One that has others inside it keeps only its first line,
    /// since what lies between them is mostly braces, comments and blank lines.
    /// </summary>
    public static Dictionary<SourceSpan, CodeLines> FromPositions(IEnumerable<SourceSpan> spans)
    {
        var lines = new Dictionary<SourceSpan, int[]>();
        var open = new Stack<SourceSpan>();
        foreach (var span in OutermostFirst(spans))
        {
            while (open.Count > 0 && !open.Peek().Contains(span))
            {
                open.Pop();
            }

            lines[span] =
            [
                .. Enumerable.Range(span.Line, Math.Clamp(span.EndLine - span.Line, 0, LongestStatement) + 1),
            ];
            if (open.TryPeek(out var outer))
            {
                lines[outer] = [outer.Line];
            }

            open.Push(span);
        }

        return lines.ToDictionary(entry => entry.Key, entry => new CodeLines(entry.Value, IsBrace: null));
    }

    public static IEnumerable<SourceSpan> OutermostFirst(IEnumerable<SourceSpan> spans) =>
        spans.OrderBy(span => (span.Line, span.Column, -span.EndLine, -span.EndColumn));
}

using System.Text.RegularExpressions;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The text of an expression or a cutset list, which it splits into tokens.</summary>
/// <param name="text">The whole text.</param>
/// <param name="path">Its file, or null if it was given on the command line.</param>
internal sealed partial class ModelText(string text, string? path)
{
    private const char NoBreakSpace = '\u00A0';

    // A comment runs from # or // to the end of the line. A spreadsheet's line "sep=;" counts as one too.
    private const string CommentPattern = @"(?<comment>(\#|//).*|^sep=.$)";

    // A name may be in double or single quotes, inside which that quote is written twice.
    private const string QuotedNamePattern = """(?<quoted>"([^"]|"")*"|'([^']|'')*')""";

    // A quote matches as a sign only if it is never closed.
    private const string SignPattern = """["'(){},;]""";

    // A bare name ends at a sign or a blank. Byte-order marks and zero-width spaces count as blanks.
    private const string BareNamePattern = """(?<name>[^\s\uFEFF\u200B"(){},;]+)""";

    private const string LeadingBlanksAndCommentsPattern = @"\A(?>\s+|(\#|//)[^\r\n]*)*";
    private const string VoteOpeningPattern = @"(series|parallel|[0-9]+oo[0-9]+)\s*\(";

    /// <summary>What to call the text in a message.</summary>
    public string Source => path ?? "The model";

    /// <summary>Whether it opens with <c>series(</c>, <c>parallel(</c> or a vote such as <c>2oo3(</c>.</summary>
    public bool StartsWithVote => VoteAtStart().IsMatch(text);

    public bool StartsWithBrace => text.TrimStart().StartsWith('{');

    /// <summary>The tokens, without comments. Every line ends with a <see cref="Token.LineEnd"/>.</summary>
    public IEnumerable<Token> Tokens()
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        foreach (var (lineIndex, line) in lines.Index())
        {
            Match? previous = null;
            foreach (Match match in AnyToken().Matches(line))
            {
                var place = PlaceOf(lineIndex, match.Index);
                if (match.Groups["comment"].Success)
                {
                    RequireComment(match.Value, previous, place);
                    continue;
                }

                var gapStart = previous is null ? match.Index : previous.Index + previous.Length;
                var followsTab = line.AsSpan(gapStart..match.Index).Contains('\t');
                yield return TokenOf(match, place) with
                {
                    FollowsTab = followsTab,
                };
                previous = match;
            }

            yield return new Token(Token.LineEnd, "", PlaceOf(lineIndex, line.Length));
        }
    }

    /// <summary>
    /// Refuses a # that may belong to a name, since "Pump #1" and "Pump #2" would both become "Pump".
    /// </summary>
    private static void RequireComment(string comment, Match? previous, string place)
    {
        var followsBracket = previous?.Value is "}" or ")";
        var followsBareName = previous is not null && previous.Groups["name"].Success;
        var mayStartName = !followsBracket && HashAndNumber().IsMatch(comment);
        var mayContinueName = followsBareName && HashAndRestOfName().IsMatch(comment);
        if (mayStartName || mayContinueName)
        {
            throw new BadInputException(
                $"{place}: {Messages.Quote(comment)} may be a comment or part of a name. "
                    + "Put quotes around a name that has #, or start the comment with //."
            );
        }
    }

    private static Token TokenOf(Match match, string place)
    {
        var written = match.Value;
        if (match.Groups["quoted"].Success)
        {
            // A spreadsheet may write a blank cell as "", which names nothing and so counts as a separator.
            var name = Unquote(written);
            var kind = name.Length == 0 ? ',' : Token.Name;
            return new Token(kind, name, place) { IsQuoted = true };
        }

        if (match.Groups["name"].Success)
        {
            return new Token(Token.Name, written, place);
        }

        if (written is "\"" or "'")
        {
            throw new BadInputException($"{place}: this quote is not closed. Close it on the same line.");
        }

        return new Token(Kind: written[0], written, place);
    }

    /// <summary>The name inside quotes, trimmed as a table's cell is, so that the two can be matched.</summary>
    private static string Unquote(string written)
    {
        var quote = written[..1];
        var inside = written[1..^1].Replace(quote + quote, quote, StringComparison.Ordinal);
        return Grid.Trim(inside).ToString().Replace(NoBreakSpace, ' ');
    }

    private string PlaceOf(int lineIndex, int columnIndex)
    {
        // A model on the command line seldom has a second line, so its first is not numbered.
        if (path is null && lineIndex == 0)
        {
            return $"{Source}, column {columnIndex + 1}";
        }

        return $"{Source}, line {lineIndex + 1}, column {columnIndex + 1}";
    }

    [GeneratedRegex(
        CommentPattern + "|" + QuotedNamePattern + "|" + SignPattern + "|" + BareNamePattern,
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex AnyToken();

    [GeneratedRegex(@"\A\#\d")]
    private static partial Regex HashAndNumber();

    /// <summary>Matches "#A", and "# 1" where a name could end after the number.</summary>
    [GeneratedRegex(@"\A\#(\w|\s+\d+\s*($|[,;}\t]))")]
    private static partial Regex HashAndRestOfName();

    [GeneratedRegex(
        LeadingBlanksAndCommentsPattern + VoteOpeningPattern,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex VoteAtStart();
}

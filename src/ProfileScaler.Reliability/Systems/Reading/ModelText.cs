using System.Text.RegularExpressions;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The names and signs of an expression or a cutset list, from a file or, with no path, from the command line.</summary>
internal sealed partial class ModelText(string text, string? path)
{
    public string Source => path ?? "The model";

    public bool StartsWithVote => VoteAtStart().IsMatch(text);

    public bool IsInlineWithoutBraces => path is null && !text.TrimStart().StartsWith('{');

    /// <summary>Every line ends with <see cref="Token.LineEnd"/>.</summary>
    public IEnumerable<Token> Tokens()
    {
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string Place(int column) =>
                path is null && index == 0
                    ? $"The model, column {column + 1}"
                    : $"{Source}, line {index + 1}, column {column + 1}";
            foreach (Match match in TokenPattern().Matches(line))
            {
                if (!match.Groups["comment"].Success)
                {
                    yield return TokenOf(match, Place(match.Index));
                }
            }

            yield return new Token(Token.LineEnd, "", Place(line.Length));
        }
    }

    private static Token TokenOf(Match match, string place)
    {
        var written = match.Value;
        if (match.Groups["quoted"].Success)
        {
            var name = Grid.Trim(
                written[1..^1].Replace($"{written[0]}{written[0]}", written[..1], StringComparison.Ordinal)
            );
            return new Token(name.IsEmpty ? ',' : Token.Name, name.ToString().Replace('\u00A0', ' '), place);
        }

        return written is "\"" or "'"
            ? throw new BadInputException($"{place}: this quote is not closed. Close it on the same line.")
            : new Token(match.Groups["name"].Success ? Token.Name : written[0], written, place);
    }

    [GeneratedRegex(
        """(?<comment>(\#|//).*|^sep=.$)|(?<quoted>"([^"]|"")*"|'([^']|'')*')|["'(){},;]|(?<name>[^\s\uFEFF\u200B"(){},;]+)""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex TokenPattern();

    [GeneratedRegex(
        @"\A(?>\s+|(\#|//)[^\r\n]*)*(series|parallel|[0-9]+oo[0-9]+)\s*\(",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex VoteAtStart();
}

/// <summary>A name, or a sign whose kind is the sign itself.</summary>
internal sealed record Token(char Kind, string Text, string Place)
{
    public const char Name = 'a';
    public const char LineEnd = '\n';

    public BadInputException Error(string cause) => new($"{Place}: {cause}");

    public BadInputException Unexpected(string expected) =>
        Error($"expected {expected}, but found {(Kind == LineEnd ? "the end" : Messages.Quote(Text))}.");
}

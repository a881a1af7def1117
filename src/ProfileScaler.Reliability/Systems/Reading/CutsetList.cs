using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Reads a list of cutsets. A line has either the names of one cutset, as in <c>b, c</c>, or any number of cutsets in
/// braces, as in <c>{a}, {b, c}</c>. Text that might be a damaged incidence matrix is refused, not guessed at.
/// </summary>
internal static class CutsetList
{
    /// <summary>What a header above the cutsets may say, in the form that <see cref="Header.Key"/> gives.</summary>
    private static readonly string[] HeaderKeys =
    [
        "cutset",
        "cutsets",
        "minimalcutset",
        "minimalcutsets",
        "components",
    ];

    /// <summary>This may head the list, or be a component such as a motor control system.</summary>
    private const string AmbiguousHeaderKey = "mcs";

    public static FaultEvent Read(ModelText text, List<string> warnings)
    {
        var separators = new CutsetSeparators(warnings);
        List<FaultEvent> cutsets = [];
        foreach (var (index, line) in NonEmptyLines(text).Index())
        {
            var headerKey = index == 0 ? HeaderKeyOf(line) : "";
            if (HeaderKeys.Contains(headerKey))
            {
                continue;
            }

            // A cutset too many can only raise the bound, so this is the safe reading.
            if (headerKey == AmbiguousHeaderKey)
            {
                var name = line.First;
                warnings.Add(
                    $"{name.Place}: {Messages.Quote(name.Text)} is taken as a component. If it is a header, delete it."
                );
            }

            if (line.First.Kind == '{')
            {
                cutsets.AddRange(ReadBracedCutsets(line, separators));
            }
            else
            {
                cutsets.Add(ReadBareCutset(line.Tokens, separators));
            }
        }

        if (cutsets.Count == 0)
        {
            throw new BadInputException($"{text.Source} has no cutsets. List one on each line.");
        }

        // Read as one cutset, a matrix that has lost its rows would give the most optimistic bound there is.
        var isOneRowOfNames = cutsets.Count == 1 && cutsets[0].Inputs.Count > 1;
        if (isOneRowOfNames && !text.Tokens().Any(token => token.Kind == '{'))
        {
            var onlyCutset = cutsets[0];
            throw onlyCutset.Error(
                "this may be the header of an incidence matrix with no rows. "
                    + "Add them, or put braces around the only cutset."
            );
        }

        return TopEventOf(text.Source, cutsets, warnings);
    }

    /// <summary>The event that any of the cutsets fails. It adds a warning that the list must be complete.</summary>
    public static FaultEvent TopEventOf(string source, List<FaultEvent> cutsets, List<string> warnings)
    {
        warnings.Add(
            $"{source} is taken to list every minimal cutset. A list cut off at some order or probability "
                + "overstates Nmin, and makes the bound too optimistic."
        );
        return AtLeast.Any(source, cutsets);
    }

    private static IEnumerable<Line> NonEmptyLines(ModelText text)
    {
        List<Token> tokens = [];
        foreach (var token in text.Tokens())
        {
            if (token.Kind != Token.LineEnd)
            {
                tokens.Add(token);
                continue;
            }

            if (!tokens.TrueForAll(inLine => inLine.IsSeparator))
            {
                yield return new Line(tokens, End: token);
            }

            tokens = [];
        }
    }

    /// <summary>
    /// The line's words as one key. Signs between them stay, so the cutset <c>cut, set</c> is no header.
    /// </summary>
    private static string HeaderKeyOf(Line line)
    {
        var words = string.Concat(line.Tokens.Select(token => token.Text));
        return Header.Key(words.Trim(',', ';'));
    }

    private static AtLeast ReadBareCutset(List<Token> written, CutsetSeparators separators)
    {
        var tokens = written.FindAll(token => !token.IsSeparator);
        var sign = tokens.Find(token => token.Kind != Token.Name);
        if (sign is not null)
        {
            throw sign.Unexpected("a component's name, in quotes if it has brackets");
        }

        // The first cell of a matrix's row may be a label, so only the others are looked at.
        var looksLikeMatrixRow = tokens.Count > 1 && tokens.Skip(1).All(token => token.Text is "0" or "1");
        if (looksLikeMatrixRow)
        {
            var first = tokens[0];
            throw first.Error(
                "this may be a row of an incidence matrix. Part a matrix's cells with commas, "
                    + "under a header of names, or put each cutset in braces."
            );
        }

        var names = separators.NamesIn(written);
        RequireDistinct(names);
        return CutsetOf(names);
    }

    /// <summary>A name that comes twice shows that the line holds several cutsets, or names with spaces.</summary>
    private static void RequireDistinct(List<Token> names)
    {
        var repeated = names.GroupBy(name => name.Text).FirstOrDefault(copies => copies.Count() > 1);
        if (repeated is not null)
        {
            var again = repeated.Last();
            throw again.Error(
                $"{Messages.Quote(again.Text)} is in this cutset twice. "
                    + "Give each cutset its own line, and put quotes around a name that has spaces."
            );
        }
    }

    private static List<FaultEvent> ReadBracedCutsets(Line line, CutsetSeparators separators)
    {
        var tokens = new Queue<Token>([.. line.Tokens, line.End]);
        List<FaultEvent> cutsets = [];
        while (tokens.Peek().Kind != Token.LineEnd)
        {
            if (tokens.Peek().IsSeparator)
            {
                tokens.Dequeue();
            }
            else
            {
                cutsets.Add(TakeBracedCutset(tokens, separators));
            }
        }

        return cutsets;
    }

    private static AtLeast TakeBracedCutset(Queue<Token> tokens, CutsetSeparators separators)
    {
        var opening = tokens.Dequeue();
        if (opening.Kind != '{')
        {
            throw opening.Unexpected("'{'");
        }

        List<Token> inside = [];
        while (tokens.Peek().Kind == Token.Name || tokens.Peek().IsSeparator)
        {
            inside.Add(tokens.Dequeue());
        }

        var closing = tokens.Dequeue();
        if (closing.Kind != '}')
        {
            throw closing.Unexpected("a component or '}'");
        }

        var names = separators.NamesIn(inside);
        if (names.Count == 0)
        {
            throw opening.Error(
                "an empty cutset means that the system always fails. Remove it, or name its components."
            );
        }

        return CutsetOf(names);
    }

    private static AtLeast CutsetOf(List<Token> names)
    {
        var failures = names.Select(name => new ComponentFailure(name.Place, name.Text));
        return AtLeast.All(names[0].Place, [.. failures]);
    }

    /// <summary>The tokens of one line, and the token that ends it.</summary>
    private sealed record Line(List<Token> Tokens, Token End)
    {
        /// <summary>The first token that is no separator.</summary>
        public Token First => Tokens.First(token => !token.IsSeparator);
    }
}

using System.CommandLine;

namespace ProfileScaler.Cli;

/// <summary>Says what is wrong with a command line, and what may have been meant.</summary>
internal static class UsageError
{
    /// <summary>A known word is suggested if it is this few edits away, however short the typed word is.</summary>
    private const int EditsAlwaysAllowed = 2;

    /// <summary>A long word is allowed more: one edit for this many of its characters.</summary>
    private const int CharactersPerEdit = 3;

    /// <summary>The message for a command line in which the parser found errors.</summary>
    public static string Of(ParseResult parsed)
    {
        // A mistyped word explains the other errors, so it is reported in their place.
        var known = KnownWords(parsed.CommandResult.Command);
        var unknown = FirstUnknownWord(parsed, known);
        if (unknown is null)
        {
            return parsed.Errors[0].Message;
        }

        return $"'{unknown}' is not a command, option or argument here.{Hint(unknown, known)}";
    }

    /// <summary>The known word that is most like a typed one, in any case, or null if none is near enough.</summary>
    public static string? Nearest(string typed, string[] known)
    {
        int EditsTo(string word) => EditDistance(typed.ToLowerInvariant(), word.ToLowerInvariant());
        var nearest = known.MinBy(EditsTo)!;
        var editsAllowed = Math.Max(EditsAlwaysAllowed, typed.Length / CharactersPerEdit);
        return EditsTo(nearest) <= editsAllowed ? nearest : null;
    }

    private static string[] KnownWords(Command command)
    {
        var subcommands = command.Subcommands.Select(subcommand => subcommand.Name);
        var options = command.Options.Select(option => option.Name);
        return [.. subcommands, .. options, "--help"];
    }

    private static string? FirstUnknownWord(ParseResult parsed, string[] known)
    {
        foreach (var token in parsed.Tokens)
        {
            var word = token.Value;
            if (word == "--")
            {
                // What follows is not read as options, and may belong to a child program.
                break;
            }

            // The parser may have taken a mistyped option for an argument, and then does not list it as unmatched.
            var isUnknownOption = word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word);
            if (isUnknownOption || parsed.UnmatchedTokens.Contains(word))
            {
                return word;
            }
        }

        return parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
    }

    /// <summary>A sentence that suggests the nearest known word, or nothing if none is near enough.</summary>
    private static string Hint(string unknown, string[] known)
    {
        // In "--name=value", only the name is compared.
        var nearest = Nearest(unknown.Split('=')[0], known);
        if (nearest is null || nearest == unknown)
        {
            return "";
        }

        return $" Did you mean '{nearest}'?";
    }

    /// <summary>
    /// Levenshtein's distance: the fewest insertions, deletions and replacements that turn one word into the other.
    /// It is computed one row at a time (Wagner and Fischer 1974).
    /// </summary>
    private static int EditDistance(string typed, string name)
    {
        // Entry n of a row is the distance from the letters typed so far to the first n letters of the name.
        int[] previous = [.. Enumerable.Range(0, name.Length + 1)];
        foreach (var letter in typed)
        {
            var current = new int[name.Length + 1];
            current[0] = previous[0] + 1;
            for (var length = 1; length <= name.Length; length++)
            {
                var byDeleting = previous[length] + 1;
                var byInserting = current[length - 1] + 1;
                var replacementCost = letter == name[length - 1] ? 0 : 1;
                var byReplacing = previous[length - 1] + replacementCost;
                current[length] = Math.Min(Math.Min(byDeleting, byInserting), byReplacing);
            }

            previous = current;
        }

        return previous[^1];
    }
}

using System.CommandLine;

namespace ProfileScaler.Cli;

/// <summary>Says what is wrong with a command line, and what may have been meant.</summary>
internal static class UsageError
{
    public static string Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string[] known =
        [
            .. command.Subcommands.Select(entry => entry.Name),
            .. command.Options.Select(entry => entry.Name),
            "--help",
        ];

        // A mistyped word explains the other errors, so it comes first. The parser may have taken a mistyped option for an argument.
        var unknown = parsed
            .Tokens.Select(token => token.Value)
            .TakeWhile(word => word != "--")
            .FirstOrDefault(word =>
                parsed.UnmatchedTokens.Contains(word)
                || (word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word))
            )
            ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        if (unknown is null)
        {
            return parsed.Errors[0].Message;
        }

        var typed = unknown.Split('=')[0].ToLowerInvariant();
        var (nearest, edits) = known.Select(name => (name, Edits: Edits(typed, name))).MinBy(entry => entry.Edits);
        var hint = nearest != unknown && edits <= Math.Max(2, typed.Length / 3) ? $" Did you mean '{nearest}'?" : "";
        return $"'{unknown}' is not a command, option or argument here.{hint}";
    }

    // Levenshtein's distance, one row at a time (Wagner and Fischer 1974).
    private static int Edits(string typed, string name)
    {
        int[] row = [.. Enumerable.Range(0, name.Length + 1)];
        foreach (var letter in typed)
        {
            var diagonal = row[0]++;
            for (var end = 1; end <= name.Length; end++)
            {
                (diagonal, row[end]) = (
                    row[end],
                    Math.Min(Math.Min(row[end], row[end - 1]) + 1, diagonal + (letter == name[end - 1] ? 0 : 1))
                );
            }
        }

        return row[^1];
    }
}

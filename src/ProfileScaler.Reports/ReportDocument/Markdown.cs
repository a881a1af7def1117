using System.Text.RegularExpressions;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>Writes pieces of Markdown in which the user's text stays text.</summary>
internal static partial class Markdown
{
    /// <summary>Characters that can start formatting, a table cell, a formula, a mention or a link.</summary>
    private const string Punctuation = @"[\\`*_\[\]<>&|~#$@!]";

    // A renderer turns "scheme://" and "www." into links without being asked.
    private const string ColonOfUrl = ":(?=//)";
    private const string DotAfterWww = @"(?<=www)\.";

    /// <summary>The blocks, with a blank line between them. A block with nothing to say is null.</summary>
    public static string Blocks(params IEnumerable<string?> blocks) => string.Join("\n\n", blocks.OfType<string>());

    public static string? Paragraph(string? text) => text is null ? null : Escape(text);

    /// <summary>The text as code. It is not for a table's cell, which a bar ends even within code.</summary>
    public static string Code(string text)
    {
        // Code ends at a run of backticks as long as the one that began it, and a space next to each run is dropped.
        var oneLine = PlainText.Visible(text).Replace('\n', ' ');
        var longestRun = Backticks().Matches(oneLine).Select(run => run.Length).DefaultIfEmpty(0).Max();
        var fence = new string('`', longestRun + 1);
        var space = longestRun > 0 ? " " : "";
        return fence + space + oneLine + space + fence;
    }

    /// <summary>A line of code to end a list's item with, if there is one.</summary>
    public static string CodeBelow(string? code) => string.IsNullOrEmpty(code) ? "" : $"<br>{Code(code)}";

    /// <summary>A heading and the lines under it, or null if there are no lines.</summary>
    public static string? Section(string heading, IEnumerable<string> lines)
    {
        var body = lines.ToList();
        return body.Count == 0 ? null : string.Join('\n', body.Prepend(heading));
    }

    public static string Bullet(string text) => $"- {Escape(text)}";

    public static string Row(params string[] cells) => $"| {string.Join(" | ", cells.Select(Escape))} |";

    /// <summary>The text as one line that a Markdown renderer shows just as it is.</summary>
    public static string Escape(string text)
    {
        var oneLine = PlainText.Visible(text).Replace('\n', ' ');
        return SpecialCharacter().Replace(oneLine, match => EscapeCharacter(match.Value));
    }

    // HTML's own characters become entities, since not every renderer honours a backslash before them.
    private static string EscapeCharacter(string character) =>
        character switch
        {
            "<" => "&lt;",
            ">" => "&gt;",
            "&" => "&amp;",
            _ => @"\" + character,
        };

    [GeneratedRegex(Punctuation + "|" + ColonOfUrl + "|" + DotAfterWww)]
    private static partial Regex SpecialCharacter();

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}

using System.Text.RegularExpressions;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The report in short, for a pull request.</summary>
internal static partial class MarkdownSummary
{
    private const int MostLines = 5;

    public static string Of(Findings findings)
    {
        var (headlines, code) = (new Headlines(findings), new CodeIndex(findings));
        string[] lines =
        [
            .. code
                .Places.Where(place => place.Share > 0)
                .Take(MostLines)
                .Select(place =>
                    Row(
                        place.Main.Segment.Place,
                        Numbers.Percent(place.Share),
                        CodeIndex.TestRate(place.Main),
                        Numbers.Rounded(place.Main.UseRate)
                    )
                ),
        ];
        string[][] blocks =
        [
            ["## ProfileScaler"],
            [$"**{Escape(headlines.Answer)}**"],
            headlines.Alarm is { } alarm ? [Escape(alarm)] : [],
            Table(
                "| Figure | Value | Meaning |\n| --- | --: | --- |",
                [.. headlines.Figures().Select(figure => Row(figure.Name, figure.Value, figure.Note))]
            ),
            Table(
                "### What to do next\n",
                [.. headlines.NextSteps().Select((step, index) => $"{index + 1}. {Escape(step.Text)}")]
            ),
            Table(
                $"### Lines that drive {code.ShareName}\n\n| Where | Share | Test rate | {code.UseName} |\n| --- | --: | --: | --: |",
                lines
            ),
            Table(
                "### Bounds and plans\n",
                [
                    .. findings.Results.Select(result =>
                        $"- {Escape($"{Path.GetFileName(result.Path)}: {result.Answer} {result.Assumptions}".TrimEnd())}"
                    ),
                ]
            ),
            Table("### Warnings\n", [.. findings.Warnings.Select(warning => $"- {Escape(warning)}")]),
            findings.Test is null
                ? []
                : [Escape(string.Join(' ', [.. findings.Worst?.Assumptions ?? [], ComparisonView.Assumptions]))],
        ];
        return string.Join("\n\n", blocks.Where(block => block.Length > 0).Select(block => string.Join('\n', block)))
            + "\n";
    }

    private static string[] Table(string heading, string[] rows) => rows.Length > 0 ? [heading, .. rows] : [];

    private static string Row(params string[] cells) => $"| {string.Join(" | ", cells.Select(Escape))} |";

    // Angle brackets become entities, since not every renderer honours a backslash before one.
    private static string Escape(string text) =>
        Special()
            .Replace(PlainText.Visible(text).Replace('\n', ' '), match => match.Value switch
                {
                    "<" => "&lt;",
                    ">" => "&gt;",
                    "&" => "&amp;",
                    var other => @"\" + other,
                });

    [GeneratedRegex(@"[\\`*_\[\]<>&|~#$@!]|:(?=//)|(?<=www)\.")]
    private static partial Regex Special();
}

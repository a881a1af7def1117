using System.Text.RegularExpressions;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The report in short, as Markdown for a pull request.</summary>
internal static partial class MarkdownSummary
{
    private const int MostPlaces = 5;

    /// <summary>Characters that can start formatting, a table cell, a formula, a mention or a link.</summary>
    private const string Punctuation = @"[\\`*_\[\]<>&|~#$@!]";

    // A renderer turns "scheme://" and "www." into links without being asked.
    private const string ColonOfUrl = ":(?=//)";
    private const string DotAfterWww = @"(?<=www)\.";

    public static string Of(Findings findings)
    {
        var headlines = new Headlines(findings);
        var code = new CodeIndex(findings);

        // A block with nothing to say is null.
        string?[] blocks =
        [
            "## ProfileScaler",
            $"**{Escape(headlines.Answer())}**",
            ChangedLines(headlines.Change),
            headlines.WholeProgram() is string whole ? Escape(whole) : null,
            Alarm(headlines),
            Picks(findings),
            FiguresTable(headlines),
            headlines.Obstacle() is string obstacle ? Escape(obstacle) : null,
            StepList(findings),
            headlines.Ranking() is string ranking ? Escape(ranking) : null,
            PlacesTable(code),
            LeftOut(findings),
            Section("### Bounds and plans\n", findings.Results.Select(ResultItem)),
            Section("### Warnings\n", findings.Warnings.Select(Bullet)),
            Assumptions(findings),
        ];
        return string.Join("\n\n", blocks.Where(block => block is not null)) + "\n";
    }

    private static string? Alarm(Headlines headlines)
    {
        var alarm = headlines.Alarm();
        return alarm is null ? null : Escape(alarm);
    }

    private static string? ChangedLines(ChangeView? change)
    {
        if (change is null)
        {
            return null;
        }

        var table = change.Table();
        var names = Row([.. table.Columns.Select(column => column.Name)]);
        var heading = $"### {Escape(table.Title)}\n\n{names}\n| --: | --- | --- |";
        return Section(heading, table.Rows.Select(Row));
    }

    private static string? FiguresTable(Headlines headlines)
    {
        var rows = headlines.Figures().Select(figure => Row(figure.Name, figure.Value, figure.Note));
        return Section("| Figure | Value | Meaning |\n| --- | --: | --- |", rows);
    }

    private static string? Picks(Findings findings)
    {
        var picks = PickList.Of(findings);
        if (picks is null)
        {
            return null;
        }

        var list = Section($"### {PickList.Title}\n\n{Escape(picks.Answer)}\n", Numbered(picks.Items));
        return $"{list}\n\n{Escape(PicksView.Caution)}";
    }

    private static string? StepList(Findings findings) =>
        Section("### What to do next\n", Numbered(NextSteps.For(findings)));

    private static string? LeftOut(Findings findings)
    {
        var text = findings.Advice is null ? "" : string.Join(' ', RecommendationWording.LeftOut(findings.Advice));
        return text.Length == 0 ? null : Escape(text);
    }

    private static IEnumerable<string> Numbered(List<NextStep> steps) =>
        steps.Select((step, index) => $"{index + 1}. {Escape(step.Text)}");

    private static string? PlacesTable(CodeIndex code)
    {
        var (tests, use) = code.RanksByReach
            ? ("Tests", code.HasField ? "Field demands" : code.UseRateName)
            : ("Test rate", code.UseRateName);
        var heading =
            $"### Lines that drive {code.TotalName}\n\n"
            + $"| Where | Share | {tests} | {use} |\n"
            + "| --- | --: | --: | --: |";
        return Section(heading, code.RankedPlaces().Take(MostPlaces).Select(place => PlaceRow(place, code)));
    }

    private static string PlaceRow(CodePlace place, CodeIndex code)
    {
        var main = place.Main;
        var tests = code.RanksByReach ? Numbers.RoundedOrDash(main.TestReach) : main.TestRateText;
        var use = code is { RanksByReach: true, HasField: true }
            ? Numbers.PercentOrDash(main.FieldReachShare)
            : Numbers.Rounded(main.UseRate);
        return Row(
            main.Segment.ListedPlace,
            Numbers.Percent(place.Share),
            tests,
            use + CarriedUseView.Mark(main.Segment)
        );
    }

    private static string ResultItem(SavedResult result)
    {
        var text = $"{Path.GetFileName(result.Path)}: {result.Answer} {result.Assumptions}";
        return Bullet(text.TrimEnd());
    }

    private static string? Assumptions(Findings findings)
    {
        if (findings.Test is null)
        {
            return null;
        }

        var ofWorstCase = findings.Worst?.Assumptions ?? [];
        return Escape(
            string.Join(' ', [.. ofWorstCase, ComparisonView.Assumptions, .. findings.ConfidenceAssumptions])
        );
    }

    /// <summary>A heading and the lines under it, or null if there are no lines.</summary>
    private static string? Section(string heading, IEnumerable<string> lines)
    {
        var body = lines.ToList();
        return body.Count == 0 ? null : string.Join('\n', body.Prepend(heading));
    }

    private static string Bullet(string text) => $"- {Escape(text)}";

    private static string Row(params string[] cells) => $"| {string.Join(" | ", cells.Select(Escape))} |";

    /// <summary>The text as one line that a Markdown renderer shows just as it is.</summary>
    private static string Escape(string text)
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
}

using ProfileScaler.Input;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling.Changes;
using static ProfileScaler.Reports.ReportDocument.Markdown;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The report in short, as Markdown. For a change, all that is about the whole program is folded.</summary>
internal static class MarkdownSummary
{
    private const int MostPlaces = 5;
    private const int LongestQuote = 200;

    public static string Of(Findings findings)
    {
        var headlines = new Headlines(findings);
        var hasVerdict = findings.Verdicts.Count > 0 || headlines.Change is not null;
        return Blocks(
                hasVerdict ? $"## ProfileScaler: {GateVerdict.Overall(findings.Verdicts)}" : "## ProfileScaler",
                Verdicts(findings),
                headlines.Change is null ? OfProgram(findings, headlines) : OfChange(findings, headlines)
            ) + "\n";
    }

    private static string OfProgram(Findings findings, Headlines headlines) =>
        Blocks(
            $"**{Escape(headlines.Answer())}**",
            Paragraph(headlines.Alarm()),
            Paragraph(headlines.Unused()),
            Picks(findings),
            Details(findings, headlines)
        );

    private static string OfChange(Findings findings, Headlines headlines)
    {
        var warnings = findings.Warnings.Count == 0 ? "" : $", {Wording.Count(findings.Warnings.Count, "warning")}";
        const string OnPicks = "`profilescaler pick --upcoming` names real inputs to make into tests.";
        return Blocks(
            Escape(headlines.Answer()),
            Paragraph(headlines.Doubts()),
            ChangedLines(findings, headlines.Change!),
            Paragraph(headlines.AssumedUseNote()),
            Hints(findings),
            $"<details>\n<summary>The whole program{warnings} and the assumptions</summary>",
            Paragraph(headlines.WholeProgram()),
            Paragraph(headlines.NeverTestedAlarm()),
            Paragraph(headlines.Unused()),
            findings.Picks is { Items.IsEmpty: false } ? OnPicks : null,
            Details(findings, headlines),
            "</details>"
        );
    }

    private static string Details(Findings findings, Headlines headlines) =>
        Blocks(
            FiguresTable(headlines),
            Paragraph(headlines.Obstacle()),
            StepList(findings),
            Paragraph(headlines.Ranking()),
            PlacesTable(findings),
            LeftOut(findings),
            Section("### Bounds and plans\n", findings.Results.Select(ResultItem)),
            Section("### Warnings\n", findings.Warnings.Select(Bullet)),
            Assumptions(findings)
        );

    private static string? Verdicts(Findings findings)
    {
        var items = findings.Verdicts.Select(verdict => $"- **{verdict.Word}:** {Escape(verdict.Finding)}");
        return findings.Verdicts.Count == 0 ? null : string.Join('\n', items);
    }

    private static string? Hints(Findings findings)
    {
        var hints = GateVerdict.HintsOf(findings.Verdicts);
        return hints.Count == 0 ? null : Escape(string.Join(' ', hints));
    }

    private static string? ChangedLines(Findings findings, ChangeView change)
    {
        var paths = new RepositoryPaths(findings);
        string Item(ChangedLine line)
        {
            var segment = line.Segment;
            var path = segment is { File: string file, Line: not null } ? paths.PathOf(file) : null;
            var place = path is null ? segment.ListedPlace : FormattableString.Invariant($"{path}:{segment.Line}");
            var share = Numbers.Percent(line.Row.FieldReachShare) + CarriedUseView.Mark(segment);
            var part = change.PartOf(line) is string name ? $" It is partly tested, but no test runs {name}." : "";
            var finding = Escape($"({ChangeView.Describe(line.Cause)}): {share} of field demands.{part}");
            return $"- {Code(place)} {finding}{CodeBelow(paths.Sources.Quote(segment, LongestQuote))}";
        }

        return Section(
            $"### {Escape(change.Table().Title)}\n",
            change.Lines.Take(Headlines.MostChangedLines).Select(Item)
        );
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
        steps.Select((step, index) => $"{index + 1}. {Escape(step.Text)}{CodeBelow(step.Code)}");

    private static string? PlacesTable(Findings findings)
    {
        var code = new CodeIndex(findings);
        var (tests, use) = code.RanksByReach
            ? ("Tests", code.HasField ? "Field demands" : code.UseRateName)
            : ("Test rate", code.UseRateName);
        var heading =
            $"### Lines that drive {code.TotalName}\n\n"
            + $"| Where | Share | {tests} | {use} |\n"
            + "| --- | --: | --: | --: |";
        var places = code.RankedPlaces()
            .ToLookup(place => code.RanksByReach && findings.StartUp.Contains(place.Main.Segment.Id));
        var rows = places[false].Take(MostPlaces).Select(place => PlaceRow(place, code, findings)).ToList();
        if (places[true].Any())
        {
            var share = Numbers.Percent(places[true].Sum(place => place.Share));
            rows.Add(Row(ComparedPlaces.StartUpName, share, Numbers.Dash, Numbers.Dash));
        }

        return Section(heading, rows);
    }

    private static string PlaceRow(CodePlace place, CodeIndex code, Findings findings)
    {
        var main = place.Main;
        var tests = code.RanksByReach ? Numbers.RoundedOrDash(main.TestReach) : main.TestRateText;
        var use = code is { RanksByReach: true, HasField: true }
            ? Numbers.PercentOrDash(main.FieldReachShare)
            : Numbers.Rounded(main.UseRate);
        return Row(
            main.Segment.ListedPlace + findings.NoteOn(main.Segment),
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
}

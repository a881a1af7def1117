using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

internal sealed class ComparisonView(Comparison comparison, SourceExcerpts sources, int top) : IResultView
{
    public const string Assumptions =
        "S is a mean over where the faults may lie, not a confidence bound. It assumes that each fault is in one segment, that it fails in proportion "
        + "to that segment's executions, that every line is as likely to hold one, and that execution rates are all that differs between the profiles.";

    public string Answer =>
        Numbers.Bound(comparison.ScaleFactor) is var scale && Numbers.Exceeds(comparison.ScaleFactor, 1)
            ? $"In the field, the bound on failure is {scale} times as high as under test (scale factor S = {scale})."
            : $"The tests' evidence holds in the field: the bound on failure is no higher than under test (scale factor S = {scale}).";

    private IEnumerable<string> Assemblies =>
        comparison.Segments.Select(row => row.Segment.Assembly).OfType<string>().Distinct();

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, Tone.Answer);
        if (comparison.Segments.Where(row => row.NeverTested).ToList() is { Count: > 0 } untested)
        {
            yield return new Paragraph(
                $"{Wording.Count(untested.Count, "segment")} ran in the field and NEVER IN A TEST, making up {Numbers.Percent(Share(untested))} of S.",
                Tone.Alarm
            );
        }

        yield return new Facts([.. Figures()]);
        yield return Lines("Lines that drive S", comparison.Segments.Where(row => row.Contribution > 0));

        // Code that no test ran is worth seeing even where it adds little to S.
        var shown = ByPlace(comparison.Segments)
            .Take(top)
            .Where(place => Largest(place).NeverTested)
            .SelectMany(place => place)
            .Select(row => row.Segment.Id)
            .ToHashSet();
        if (
            comparison.Segments.Where(row => row.NeverTested && !shown.Contains(row.Segment.Id)).ToList() is
            { Count: > 0 } more
        )
        {
            yield return Lines("Also never tested", more) with
            {
                Tone = Tone.Alarm,
            };
        }

        yield return new Paragraph(Assumptions, Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("scaleFactor", comparison.ScaleFactor);
        json.WriteFigures(
            ("testBound", comparison.TestBound),
            ("rescaledBound", comparison.RescaledBound),
            ("confidenceBound", comparison.ConfidenceBound),
            ("exactConfidenceBound", comparison.ExactConfidenceBound)
        );
        json.WriteNumber("confidence", comparison.Options.Confidence);
        json.WriteOptional("faults", comparison.Options.Faults);
        json.WriteOptional("testDemands", comparison.Test.Demands);
        json.WriteOptional("fieldDemands", comparison.Field.Demands);
        json.WriteTexts("assemblies", Assemblies);
        json.WriteNumber("length", comparison.Length);
        json.WriteNumber("executedShare", comparison.ExecutedShare);
        json.WriteMatching(comparison.Matching);
        json.WriteString("assumptions", Assumptions);
        json.WriteTexts("warnings", comparison.Warnings);
        json.WriteObjects("segments", comparison.Segments, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteNumber("testRate", row.TestRate);
            json.WriteNumber("fieldRate", row.FieldRate);
            json.WriteNumber("contribution", row.Contribution);
            json.WriteNumber("share", Share([row]));
            json.WriteBoolean("neverTested", row.NeverTested);
        });
    }

    /// <summary>The segment whose rates stand for its line.</summary>
    private static ComparedSegment Largest(IEnumerable<ComparedSegment> place) => place.MaxBy(row => row.Contribution)!;

    private IEnumerable<(string, string)> Figures()
    {
        if (comparison.Options.Faults is { } faults)
        {
            yield return (
                "Bound under test",
                $"{Numbers.Bound(comparison.TestBound)} per demand, for {Numbers.Given(faults)} {(faults == 1 ? "fault" : "faults")} fixed as found"
            );
            yield return ("Bound in the field", $"{Numbers.Bound(comparison.RescaledBound)} per demand");
        }
        else
        {
            yield return ("Growth bounds", Numbers.Bound(comparison.TestBound));
        }

        var basis =
            $" per field demand, at {Numbers.Level(comparison.Options.Confidence)}"
            + (comparison.Options.Modules.Count > 0 ? ", without the module tests" : "");
        yield return (
            "Confidence bound",
            Numbers.Bound(comparison.ConfidenceBound)
                + comparison.ConfidenceBound.Value switch
                {
                    null => "",
                    >= 1 => $"{basis}: the tests support no claim",
                    _ => basis,
                }
        );
        if (comparison.ExactConfidenceBound.Value is < 1 and var exact)
        {
            yield return ("Solved exactly", Numbers.Bound(exact));
        }

        if (comparison is { Test.Demands: { } tests, Field.Demands: { } used })
        {
            yield return ("Demands", $"{Numbers.Count(tests)} in test, {Numbers.Count(used)} in the field");
        }

        yield return ("Field's code", comparison.Matching.Describe());
        var estimated = comparison.Segments.Any(row => row.Segment.LengthEstimated) ? "about " : "";
        var where = Assemblies.Any() ? $" in {Wording.List(Assemblies)}" : "";
        yield return (
            "Scope",
            $"{estimated}{Numbers.Rounded(comparison.Length)} lines{where}; {Numbers.Percent(comparison.ExecutedShare)} ran in either profile"
        );
    }

    private Listing Lines(string title, IEnumerable<ComparedSegment> rows) =>
        Listing.Top(
            title,
            [new("Share"), new("Test rate"), new("Field rate"), Column.Text("Where")],
            ByPlace(rows),
            top,
            place =>
            {
                var main = Largest(place);
                return
                [
                    Numbers.Percent(Share(place)),
                    main.NeverTested ? "NEVER" : Numbers.Rounded(main.TestRate),
                    Numbers.Rounded(main.FieldRate),
                    sources.Describe(main.Segment),
                ];
            }
        );

    private List<IEnumerable<ComparedSegment>> ByPlace(IEnumerable<ComparedSegment> rows) =>
        [.. rows.GroupBy(row => SourceExcerpts.PlaceKey(row.Segment)).OrderByDescending(Share)];

    private double Share(IEnumerable<ComparedSegment> rows) =>
        comparison.ScaleFactor > 0 ? rows.Sum(row => row.Contribution) / comparison.ScaleFactor : 0;
}

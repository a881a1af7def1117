using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows the result of <c>compare</c>: the scale factor S, the bounds, and the lines that add most to S. The figures
/// are explained in docs/figures.md.
/// </summary>
/// <param name="comparison">The result.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each table of the summary.</param>
internal sealed class ComparisonView(Comparison comparison, SourceExcerpts sources, int top) : IResultView
{
    public const string Assumptions =
        "S is a mean over where the faults may lie, not a confidence bound. "
        + "It assumes that each fault is in one segment, that it fails in proportion to that segment's executions, "
        + "that every line is as likely to hold one, and that execution rates are all that differs between the "
        + "profiles.";

    /// <summary>The result in one sentence.</summary>
    public string Answer
    {
        get
        {
            var scale = Numbers.Bound(comparison.ScaleFactor);
            if (Numbers.Exceeds(comparison.ScaleFactor, 1))
            {
                return $"In the field, the bound on failure is {scale} times as high as under test "
                    + $"(scale factor S = {scale}).";
            }

            return "The tests' evidence holds in the field: the bound on failure is no higher than under test "
                + $"(scale factor S = {scale}).";
        }
    }

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, Tone.Answer);

        var neverTested = comparison.Segments.Where(row => row.NeverTested).ToList();
        if (neverTested.Count > 0)
        {
            var alarm =
                $"{Wording.Count(neverTested.Count, "segment")} ran in the field and NEVER IN A TEST, "
                + $"making up {Numbers.Percent(ShareOfScale(neverTested))} of S.";
            yield return new Paragraph(alarm, Tone.Alarm);
        }

        yield return ComparisonFacts.Of(comparison);
        yield return PlaceTable("Lines that drive S", comparison.Segments.Where(row => row.Contribution > 0));

        // Code that no test ran is worth seeing even where it adds too little to S to be in the table above.
        var alreadyMarked = IdsAtTopPlacesMarkedNever();
        var unmarked = neverTested.FindAll(row => !alreadyMarked.Contains(row.Segment.Id));
        if (unmarked.Count > 0)
        {
            var table = PlaceTable("Also never tested", unmarked);
            yield return table with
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
        json.WriteTexts("assemblies", ComparisonFacts.Assemblies(comparison));
        json.WriteNumber("length", comparison.Length);
        json.WriteNumber("executedShare", comparison.ExecutedShare);
        json.WriteMatching(comparison.Matching);
        json.WriteString("assumptions", Assumptions);
        json.WriteObjects("segments", comparison.Segments, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteNumber("testRate", row.TestRate);
            json.WriteNumber("fieldRate", row.FieldRate);
            json.WriteNumber("contribution", row.Contribution);
            json.WriteNumber("share", ShareOfScale([row]));
            json.WriteBoolean("neverTested", row.NeverTested);
        });
    }

    /// <summary>Of the segments at one place, the one that adds most to S. The place's row shows its rates.</summary>
    private static ComparedSegment MainSegment(IEnumerable<ComparedSegment> place) =>
        place.MaxBy(row => row.Contribution)!;

    /// <summary>The segments at those of the top places whose row says NEVER.</summary>
    private HashSet<string> IdsAtTopPlacesMarkedNever()
    {
        var topPlaces = PlacesByShare(comparison.Segments).Take(top);
        var markedPlaces = topPlaces.Where(place => MainSegment(place).NeverTested);
        var markedSegments = markedPlaces.SelectMany(place => place);
        return [.. markedSegments.Select(row => row.Segment.Id)];
    }

    private Listing PlaceTable(string title, IEnumerable<ComparedSegment> rows) =>
        Listing.Top(
            title,
            [Column.Number("Share"), Column.Number("Test rate"), Column.Number("Field rate"), Column.Text("Where")],
            PlacesByShare(rows),
            top,
            PlaceRow
        );

    private string[] PlaceRow(IEnumerable<ComparedSegment> place)
    {
        var main = MainSegment(place);
        return
        [
            Numbers.Percent(ShareOfScale(place)),
            main.NeverTested ? "NEVER" : Numbers.Rounded(main.TestRate),
            Numbers.Rounded(main.FieldRate),
            sources.Describe(main.Segment),
        ];
    }

    /// <summary>Groups segments by their place, which is usually a source line, greatest share of S first.</summary>
    private List<IEnumerable<ComparedSegment>> PlacesByShare(IEnumerable<ComparedSegment> rows)
    {
        var places = rows.GroupBy(row => SourceExcerpts.PlaceKey(row.Segment));
        return [.. places.OrderByDescending(ShareOfScale)];
    }

    private double ShareOfScale(IEnumerable<ComparedSegment> rows) =>
        comparison.ScaleFactor > 0 ? rows.Sum(row => row.Contribution) / comparison.ScaleFactor : 0;
}

using System.Text.Json;
using ProfileScaler.Flow;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

internal sealed class WorstCaseView(WorstCase worst, SourceExcerpts sources, int top) : IResultView
{
    public string Answer =>
        worst.Tightest is { } bound
            ? $"Under any use, the bound on failure is at most {Numbers.Bound(bound)} times as high as under test."
            : $"The worst case is unbounded. {worst.SumBound.Reason}";

    private bool IsPartial => worst.SumBound.Value is null;

    /// <summary>The share of L whose rates are bounded.</summary>
    private double BoundedShare =>
        worst.Segments.Where(row => row.MaxRate is not null).Sum(row => row.Segment.Length)
        / worst.Segments.Sum(row => row.Segment.Length);

    private IEnumerable<BoundedSegment> Path => worst.Segments.Where(row => row.PathRate > 0);

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, IsPartial ? Tone.Alarm : Tone.Answer);
        var scope = IsPartial ? $" (partial: for the {Numbers.Percent(BoundedShare)} of the code that is bounded)" : "";
        yield return new Facts([
            (
                "Worst path",
                worst.PartialPathBound is { } path ? Numbers.Bound(path) + scope : Numbers.Bound(worst.PathBound)
            ),
            ("Sum of all segments", Numbers.Bound(worst.PartialSumBound) + scope),
        ]);
        if (!worst.Unbounded.IsEmpty)
        {
            yield return Listing.Top(
                "No known limit",
                [new("Effect"), new("Test mean"), Column.Text("Kind"), Column.Text("Where")],
                worst.Unbounded,
                top,
                limit =>
                    [
                        Numbers.Rounded(limit.Effect),
                        limit.ObservedMean is { } mean ? Numbers.Rounded(mean) : "-",
                        LimitsFile.Word(limit.Kind),
                        sources.Describe(limit.Segment),
                    ]
            );
            yield return new Paragraph(
                worst.Test.HasFlowGraph
                    ? "Write a file for these with --write-limits FILE, fill it in, and give it with --limits. Or use --assume-loops N."
                    : "Give each of these a max_rate."
            );
        }

        if (Path.Any(row => row.Weight > 0))
        {
            yield return Lines("The worst path", "Path rate", row => row.PathRate);
        }

        if (worst.PartialSumBound > 0)
        {
            yield return Lines("Lines that dominate the sum", "Max rate", row => row.MaxRate ?? 0);
        }

        yield return new Paragraph(string.Join(' ', [.. worst.Assumptions, ComparisonView.Assumptions]), Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigures(("sumBound", worst.SumBound), ("pathBound", worst.PathBound));
        json.WriteBoolean("partial", IsPartial);
        json.WriteOptional("partialSumBound", worst.PartialSumBound);
        json.WriteOptional("partialPathBound", worst.PartialPathBound);
        json.WriteNumber("boundedShare", BoundedShare);
        json.WriteOptional("testDemands", worst.Test.Demands);
        json.WriteTexts("assumptions", [.. worst.Assumptions, ComparisonView.Assumptions]);
        json.WriteTexts("warnings", worst.Warnings);
        json.WriteObjects("unbounded", worst.Unbounded, limit =>
        {
            json.WriteString("kind", LimitsFile.Word(limit.Kind));
            json.WriteString("key", limit.Key);
            json.WriteSegment(limit.Segment);
            json.WriteString("reason", limit.Why);
            json.WriteOptional("observedMean", limit.ObservedMean);
            json.WriteOptional("effect", limit.Effect);
        });
        json.WriteObjects("path", Path, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteOptional("rate", row.PathRate);
        });
        json.WriteObjects("segments", worst.Segments, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteNumber("testRate", row.TestRate);
            json.WriteFigures(
                (
                    "maxRate",
                    row.MaxRate is { } rate ? Figure.Of(rate) : Figure.Withheld("It repeats with no known limit.")
                )
            );
            json.WriteOptional("contribution", row.Contribution);
        });
    }

    private Listing Lines(string title, string rateName, Func<BoundedSegment, double> rate)
    {
        double Term(BoundedSegment row) => row.Weight * rate(row);
        var total = worst.Segments.Sum(Term);
        var places = worst
            .Segments.Where(row => Term(row) > 0)
            .GroupBy(row => SourceExcerpts.PlaceKey(row.Segment))
            .OrderByDescending(place => place.Sum(Term))
            .ToList();
        return Listing.Top(
            title,
            [new("Share"), new("Test rate"), new(rateName), Column.Text("Where")],
            places,
            top,
            place =>
            {
                var main = place.MaxBy(Term)!;
                return
                [
                    Numbers.Percent(place.Sum(Term) / total),
                    main.TestRate > 0 ? Numbers.Rounded(main.TestRate) : "NEVER",
                    Numbers.Rounded(rate(main)),
                    sources.Describe(main.Segment),
                ];
            }
        );
    }
}

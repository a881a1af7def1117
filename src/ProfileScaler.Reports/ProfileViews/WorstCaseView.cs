using System.Text.Json;
using ProfileScaler.Flow;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows the result of <c>worst-case</c>: two upper bounds on the scale factor under any use. The sum bound takes
/// every segment at its maximum rate, and the path bound only those on the worst path. If some code repeats with no
/// known limit, the answer is the bound by reach, or else "unbounded". The summary shows no sum over the rest of the
/// code then, since S can be any amount above it. See docs/reference/worst-case.md.
/// </summary>
/// <param name="worst">The result.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each table of the summary.</param>
internal sealed class WorstCaseView(WorstCase worst, SourceExcerpts sources, int top) : IResultView
{
    private const string HowToStateLimits =
        "Write a file for these with --write-limits FILE, fill it in, and give it with --limits. "
        + "Or use --assume-loops N, or --assume-means.";

    /// <summary>The result in short.</summary>
    public string Answer
    {
        get
        {
            if (worst.Tightest is double bound)
            {
                var use = worst.AssumesMeans
                    ? "any use that repeats nothing more than the tests did on average"
                    : "any use";
                return $"Under {use}, {Growth(bound)}.";
            }

            if (worst.ReachBound.Value is double byReach)
            {
                return $"Under any use, {Growth(byReach)}, if {ComparisonWording.TrialByReach}. "
                    + "The worst case is unbounded if each execution is. "
                    + worst.SumBound.Reason;
            }

            return $"The worst case is {LackOfBound}. {worst.SumBound.Reason}";
        }
    }

    /// <summary>In one word, why there is no bound.</summary>
    public string LackOfBound => worst.Exceeded.IsEmpty ? "unbounded" : "withdrawn";

    private bool IsPartial => worst.SumBound.Value is null;

    private IEnumerable<BoundedSegment> InScope => worst.Segments.Where(row => !row.Segment.IsLeftOut);

    private IEnumerable<BoundedSegment> WorstPath => IsPartial ? [] : InScope.Where(row => row.PathRate > 0);

    private IEnumerable<string> Assumptions => worst.Assumptions.Append(ComparisonView.Assumptions);

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, IsPartial && worst.ReachBound.Value is null ? Tone.Alarm : Tone.Answer);
        yield return Figures();
        if (!worst.Exceeded.IsEmpty)
        {
            yield return ExceededTable();
            yield return new Paragraph("A limit or one of the assumptions below does not hold for this use.");
        }

        if (IsPartial && worst.ReachBound.Value > 0)
        {
            yield return ReachTable();
        }

        if (!worst.Unbounded.IsEmpty)
        {
            yield return MissingLimitsTable();
            yield return new Paragraph(worst.Test.HasFlowGraph ? HowToStateLimits : "Give each of these a max_rate.");
        }

        if (WorstPath.Any(row => row.Weight > 0))
        {
            yield return PlaceTable("The worst path", "Path rate", row => row.PathRate);
        }

        if (worst.SumBound.Value > 0)
        {
            // A segment with no maximum rate has no weight here, or there would be no sum bound.
            yield return PlaceTable("Lines that dominate the sum", "Max rate", row => row.MaxRate ?? 0);
        }

        yield return new Paragraph(string.Join(' ', Assumptions), Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigures(
            ("sumBound", worst.SumBound),
            ("pathBound", worst.PathBound),
            ("reachBound", worst.ReachBound)
        );
        json.WriteBoolean("partial", IsPartial);

        // These keys are released, so they keep their numbers, though they bound nothing while "partial" is true.
        var isWithdrawn = !worst.Exceeded.IsEmpty;
        json.WriteOptional("partialSumBound", isWithdrawn ? null : worst.PartialSumBound);
        json.WriteOptional("partialPathBound", isWithdrawn ? null : worst.PartialPathBound);
        json.WriteNumber("boundedShare", BoundedShare());
        json.WriteOptional("testDemands", worst.Test.Demands);
        json.WriteTexts("assumptions", Assumptions);
        json.WriteObjects("unbounded", worst.Unbounded, limit =>
        {
            json.WriteString("kind", LimitsFile.Word(limit.Kind));
            json.WriteString("key", limit.Key);
            json.WriteSegment(limit.Segment);
            json.WriteString("reason", limit.Why);
            json.WriteOptional("observedMean", limit.ObservedMean);
            json.WriteOptional("effect", limit.Effect);
        });
        json.WriteObjects("exceeded", worst.Exceeded, rate =>
        {
            json.WriteSegment(rate.Segment);
            json.WriteOptional("fieldRate", rate.FieldRate);
            json.WriteOptional("maxRate", rate.MaxRate);
        });
        json.WriteObjects("path", WorstPath, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteOptional("rate", row.PathRate);
        });
        json.WriteObjects("segments", InScope, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteNumber("testRate", row.TestRate);
            json.WriteFigures(("maxRate", MaxRateFigure(row)));
            json.WriteOptional("contribution", row.Contribution);
            json.WriteOptional("testReach", row.TestReach);
            json.WriteOptional("reachContribution", row.ReachContribution);
        });
    }

    private static string Growth(double scaleFactor) =>
        $"the bound on failure is at most {Numbers.Bound(scaleFactor)} times as high as under test";

    private static Figure MaxRateFigure(BoundedSegment row) =>
        row.MaxRate is double rate ? Figure.Of(rate) : Figure.Withheld("It repeats with no known limit.");

    /// <summary>The share of the code, by length, that has a known maximum rate.</summary>
    private double BoundedShare()
    {
        var boundedLength = worst.Segments.Where(row => row.MaxRate is not null).Sum(row => row.Segment.Length);
        var totalLength = worst.Segments.Sum(row => row.Segment.Length);
        return boundedLength / totalLength;
    }

    private Facts Figures()
    {
        var byReach = ("By reach", worst.Exceeded.IsEmpty ? Numbers.Bound(worst.ReachBound) : "withdrawn");
        if (IsPartial)
        {
            return new Facts([byReach, ("Code with a maximum rate", Numbers.Percent(BoundedShare()))]);
        }

        // A table of segments has no paths. Its path bound has no value, and prints the reason why.
        List<(string Name, string Value)> facts =
        [
            ("Worst path", Numbers.Bound(worst.PathBound)),
            ("Sum of all segments", Numbers.Bound(worst.SumBound)),
            byReach,
        ];
        if (worst.Field is not null)
        {
            facts.Add(("Field rates", "none is above its maximum"));
        }

        return new Facts(facts);
    }

    private Listing ReachTable()
    {
        var contributing = worst.Segments.Where(row => row.ReachContribution > 0);
        var places = contributing.GroupBy(row => SourceExcerpts.PlaceKey(row.Segment));
        var greatestFirst = places.OrderByDescending(place => place.Sum(row => row.ReachContribution)).ToList();

        string[] PlaceRow(IEnumerable<BoundedSegment> place)
        {
            var main = place.MaxBy(row => row.ReachContribution)!;
            var share = place.Sum(row => row.ReachContribution) / worst.ReachBound.Value;
            var tests = main.TestRate > 0 ? Numbers.RoundedOrDash(main.TestReach) : "NEVER";
            return [Numbers.PercentOrDash(share), tests, sources.Describe(main.Segment)];
        }

        Column[] columns = [Column.Number("Share"), Column.Number("Tests"), Column.Text("Where")];
        return Listing.Top("Lines that dominate the bound by reach", columns, greatestFirst, top, PlaceRow);
    }

    private Listing ExceededTable() =>
        Listing.Top(
            "Above the maximum rate",
            [Column.Number("Field rate"), Column.Number("Max rate"), Column.Text("Where")],
            worst.Exceeded,
            top,
            rate => [Numbers.Rounded(rate.FieldRate), Numbers.Rounded(rate.MaxRate), sources.Describe(rate.Segment)]
        );

    private Listing MissingLimitsTable() =>
        Listing.Top(
            "No known limit",
            [Column.Number("Effect"), Column.Number("Test mean"), Column.Text("Kind"), Column.Text("Where")],
            worst.Unbounded,
            top,
            MissingLimitRow
        );

    /// <summary>Where a limit is missing, in which method, and why.</summary>
    private string Describe(MissingLimit limit)
    {
        var place = worst.Test.HasFlowGraph ? sources.Describe(limit.Segment) : limit.Key;
        var method = limit.Segment.Method is null ? "" : $"\n  in {SourceExcerpts.TypeAndMethod(limit.Segment.Method)}";
        return $"{place}{method}\n  {string.Join("\n  ", ReasonLines(limit.Why))}";
    }

    /// <summary>A reason is never cut short, since its end often names the cause. It is broken between words.</summary>
    private static List<string> ReasonLines(string reason)
    {
        const int LongestLine = 44;
        List<string> lines = [];
        foreach (var word in reason.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < LongestLine)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private string[] MissingLimitRow(MissingLimit limit) =>
        [
            Numbers.Rounded(limit.Effect),
            Numbers.RoundedOrDash(limit.ObservedMean),
            LimitsFile.Word(limit.Kind),
            Describe(limit),
        ];

    /// <summary>The places that add most to the bound in which each segment runs at the given rate.</summary>
    private Listing PlaceTable(string title, string rateName, Func<BoundedSegment, double> rateOf)
    {
        double Contribution(BoundedSegment row) => row.Weight * rateOf(row);

        var bound = worst.Segments.Sum(Contribution);
        var contributing = worst.Segments.Where(row => Contribution(row) > 0);
        var places = contributing.GroupBy(row => SourceExcerpts.PlaceKey(row.Segment));
        var greatestFirst = places.OrderByDescending(place => place.Sum(Contribution)).ToList();

        string[] PlaceRow(IEnumerable<BoundedSegment> place)
        {
            var main = place.MaxBy(Contribution)!;
            return
            [
                Numbers.Percent(place.Sum(Contribution) / bound),
                main.TestRate > 0 ? Numbers.Rounded(main.TestRate) : "NEVER",
                Numbers.Rounded(rateOf(main)),
                sources.Describe(main.Segment),
            ];
        }

        return Listing.Top(
            title,
            [Column.Number("Share"), Column.Number("Test rate"), Column.Number(rateName), Column.Text("Where")],
            greatestFirst,
            top,
            PlaceRow
        );
    }
}

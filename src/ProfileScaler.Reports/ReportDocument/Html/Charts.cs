using ProfileScaler.Reliability;
using static ProfileScaler.Reports.ReportDocument.Html.Markup;
using static ProfileScaler.Reports.ReportDocument.Html.Plot;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The report's three plots.</summary>
internal sealed class Charts(Findings findings, CodeIndex code)
{
    private const int MostPoints = 1500;
    private const int TabStops = 5;

    /// <summary>The lines that ran or can run, and whose rate in use is bounded. Greatest share first.</summary>
    private readonly List<CodePlace> places = code.Places.FindAll(place =>
        double.IsFinite(place.Main.UseRate) && (place.Main.TestRate > 0 || place.Main.UseRate > 0)
    );

    private string Use => code.HasField ? "the field" : "use";

    public Markup Scatter()
    {
        var shown = Thinned(places);
        var rates = shown.SelectMany(place => new[] { place.Main.TestRate, place.Main.UseRate }).ToList();
        var (x, y) = (
            Axis.Log("Test rate, per demand", rates, Left, Right, "never"),
            Axis.Log($"{code.UseName}, per demand", rates, Bottom, Top, "0")
        );
        var decades = x.Ticks.Skip(1).Select(tick => (x.Position(tick.Value), y.Position(tick.Value)));

        // The largest are drawn last, so that they lie on top.
        var marks = shown
            .Select(
                (place, rank) =>
                    MarkOf(place, x.Position(place.Main.TestRate), y.Position(place.Main.UseRate), rank < TabStops)
            )
            .Reverse();
        return shown.Count == 0
            ? Empty
            : Figure(
                $"Test rate against {code.UseName.ToLowerInvariant()}",
                $"Each mark is a line of code, sized by its share. Above the diagonal, {Use} {(code.HasField ? "runs" : "can run")} it more often than the tests do.{Sample(shown)}",
                x,
                y,
                Of($"{Line("guide", decades)}{marks}"),
                ("●", "dot", "Tested"),
                ("▲", "never", "Never tested")
            );
    }

    public Markup SortedRates()
    {
        var ranks = places
            .OrderByDescending(place => (place.Main.TestRate, place.Main.UseRate))
            .Index()
            .ToDictionary(
                entry => entry.Item,
                entry => entry.Index + 1.0,
                ReferenceEqualityComparer.Instance as IEqualityComparer<CodePlace>
            );
        var shown = Thinned(places);
        var last = Math.Max(2, places.Count);
        var x = new Axis(
            "Lines, most tested first",
            rank => Left + 8 + ((Right - Left - 16) * (rank - 1) / (last - 1)),
            new[] { 1, (last + 1) / 2, last }.Distinct().Select(rank => ((double)rank, Numbers.Count(rank)))
        );
        var y = Axis.Log(
            "Executions per demand",
            shown.SelectMany(place => new[] { place.Main.TestRate, place.Main.UseRate }),
            Bottom,
            Top,
            "0"
        );
        var tested = Line(
            "first",
            shown
                .OrderBy(place => ranks[place])
                .Select(place => (x.Position(ranks[place]), y.Position(place.Main.TestRate)))
        );
        var marks = shown
            .Select(place => MarkOf(place, x.Position(ranks[place]), y.Position(place.Main.UseRate), isTabStop: false))
            .Reverse();
        return shown.Count == 0
            ? Empty
            : Figure(
                "Sorted rate profiles",
                $"The curve is the tests and the marks are {Use}. Marks far above the curve's right end drive {code.ShareName}.{Sample(shown)}",
                x,
                y,
                Of($"{marks}{tested}"),
                ("━", "first", "Test rate"),
                ("●", "dot", code.UseName),
                ("▲", "never", "Never tested")
            );
    }

    public Markup Growth()
    {
        if (findings.Test?.Demands is not { } done)
        {
            return Empty;
        }

        // More tests of the same kind do nothing for code that they never reach, so its part of the bound stays.
        var scale = findings.Comparison?.ScaleFactor ?? findings.Worst?.SumBound.Value;
        var (faults, stuck) = (
            findings.Options.Faults ?? 1,
            code.Rows.Where(row => row.NeverTested).Sum(row => row.Share)
        );
        double UnderTest(double tests) => GrowthBound.FailureProbability(faults, tests);
        double InUse(double tests) =>
            GrowthBound.FailureProbability(faults, tests, scale!.Value * (1 - stuck + (stuck * tests / done)));
        var first = Math.Max(0, Math.Floor(Math.Log10(done)) - 2);
        double[] counts = [.. Enumerable.Range(0, 61).Select(step => Math.Pow(10, first + (step / 10.0)))];
        var x = Axis.Log("Number of tests", counts, Left, Right);
        var y = Axis.Log(
            findings.Options.Faults is null ? "Bound per fault" : "Bound on failure",
            counts.Select(UnderTest).Concat(scale is null ? [] : counts.Select(InUse)),
            Bottom,
            Top
        );
        Markup Curve(string style, Func<double, double> bound, string? href) =>
            Of(
                $"""
                {Line(style, counts.Select(tests => (x.Position(tests), y.Position(bound(tests)))))}{Mark(
                    x.Position(done),
                    y.Position(bound(done)),
                    5,
                    false,
                    href,
                    $"Now: {Numbers.Bound(bound(done))}",
                    true
                )}
                """
            );
        (string, string, string)[] inUse = scale is null
            ? []
            : [("╍", "second", code.HasField ? "In the field" : "Under any use, by the sum bound")];
        return Figure(
            "The bound against the number of tests",
            $"With more tests of the same kind.{(scale is not null && stuck > 0 ? " The upper curve levels off, because they never reach some of the code." : "")}",
            x,
            y,
            Of(
                $"{Curve("first", UnderTest, null)}{(scale is null ? Empty : Curve("second", InUse, code.Href(code.Places[0].Main.Segment)))}"
            ),
            [("━", "first", "Under test"), .. inUse, ("●", "dot", $"Now, at {Numbers.Count(done)}")]
        );
    }

    /// <summary>Half of the points go to the greatest shares, and the rest evenly to the others.</summary>
    private static List<CodePlace> Thinned(List<CodePlace> all) =>
        all.Count <= MostPoints
            ? all
            : [.. all.Where((_, rank) => rank < MostPoints / 2 || rank % ((2 * all.Count / MostPoints) + 1) == 0)];

    private string Sample(List<CodePlace> shown) =>
        shown.Count < places.Count
            ? $" It shows {Numbers.Count(shown.Count)} of {Numbers.Count(places.Count)} lines."
            : "";

    private Markup MarkOf(CodePlace place, double x, double y, bool isTabStop) =>
        Mark(
            x,
            y,
            2.6 + (10 * Math.Sqrt(place.Share)),
            place.Main.NeverTested,
            code.Href(place.Main.Segment),
            code.Describe(place),
            isTabStop
        );
}

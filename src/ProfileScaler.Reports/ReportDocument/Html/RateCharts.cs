namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// The two charts that set each line's rate in test beside its rate in use. Each line of code is a mark whose size
/// shows its share, and which links to its source.
/// </summary>
internal sealed class RateCharts
{
    private const int MostMarks = 1500;

    /// <summary>The Tab key visits only this many marks, since the tables hold the same links.</summary>
    private const int TabStops = 5;

    private const double SmallestRadius = 2.6;
    private const double RadiusAddedByWholeShare = 10;

    /// <summary>The space at each end of the axis of ranks, which keeps the end marks off the frame.</summary>
    private const double RankInset = 8;

    private static readonly LegendEntry NeverTestedLegend = new("▲", Plot.Triangle, "Never tested");

    private readonly CodeIndex code;

    /// <summary>The lines that ran or can run, and whose rate in use is bounded, greatest share first.</summary>
    private readonly List<CodePlace> plottable;

    /// <summary>Those of them that get a mark, in the same order.</summary>
    private readonly List<CodePlace> shown;

    public RateCharts(CodeIndex code)
    {
        this.code = code;
        plottable = code.Places.FindAll(IsPlottable);
        shown = Sample(plottable);
    }

    private string UseName => code.HasField ? "the field" : "use";

    /// <summary>Plots the test rate across and the rate in use up, with a diagonal where the two are equal.</summary>
    public Markup Scatter()
    {
        if (shown.Count == 0)
        {
            return Markup.Empty;
        }

        var rates = ShownRates();
        var x = Axis.Log("Test rate, per demand", rates, Plot.Left, Plot.Right, zeroLabel: "never");
        var y = Axis.Log($"{code.UseRateName}, per demand", rates, Plot.Bottom, Plot.Top, zeroLabel: "0");
        PlotPoint At(double testRate, double useRate) => new(x.Position(testRate), y.Position(useRate));

        // The first tick stands for 0, which is off the logarithmic scale and so off the diagonal.
        var diagonal = Plot.Line(Plot.GuideLine, x.Ticks.Skip(1).Select(tick => At(tick.Value, tick.Value)));
        var marks = Marks(place => At(place.Main.TestRate, place.Main.UseRate), TabStops);

        var title = $"Test rate against {code.UseRateName.ToLowerInvariant()}";
        var runs = code.HasField ? "runs" : "can run";
        var howToRead =
            "Each mark is a line of code, sized by its share. "
            + $"Above the diagonal, {UseName} {runs} it more often than the tests do.{SampleNote()}";
        LegendEntry[] legend = [new("●", Plot.Dot, "Tested"), NeverTestedLegend];
        return Plot.Figure(title, howToRead, x, y, Markup.Join([diagonal, marks]), legend);
    }

    /// <summary>Ranks the lines by test rate, and plots that rate as a curve and the rate in use as marks.</summary>
    public Markup SortedRates()
    {
        if (shown.Count == 0)
        {
            return Markup.Empty;
        }

        var rankOf = RanksByTestRate();
        var x = RankAxis(plottable.Count);
        var y = Axis.Log("Executions per demand", ShownRates(), Plot.Bottom, Plot.Top, zeroLabel: "0");
        PlotPoint At(CodePlace place, double rate) => new(x.Position(rankOf[place]), y.Position(rate));

        var inRankOrder = shown.OrderBy(place => rankOf[place]);
        var curve = Plot.Line(Plot.FirstSeries, inRankOrder.Select(place => At(place, place.Main.TestRate)));
        var marks = Marks(place => At(place, place.Main.UseRate), tabStops: 0);

        var howToRead =
            $"The curve is the tests and the marks are {UseName}. "
            + $"Marks far above the curve's right end drive {code.TotalName}.{SampleNote()}";
        LegendEntry[] legend =
        [
            new("━", Plot.FirstSeries, "Test rate"),
            new("●", Plot.Dot, code.UseRateName),
            NeverTestedLegend,
        ];
        return Plot.Figure("Sorted rate profiles", howToRead, x, y, Markup.Join([marks, curve]), legend);
    }

    private static bool IsPlottable(CodePlace place)
    {
        var runs = place.Main.TestRate > 0 || place.Main.UseRate > 0;
        return runs && double.IsFinite(place.Main.UseRate);
    }

    /// <summary>
    /// If there are too many places, gives half the marks to the greatest shares, and spreads the rest evenly.
    /// </summary>
    private static List<CodePlace> Sample(List<CodePlace> places)
    {
        if (places.Count <= MostMarks)
        {
            return places;
        }

        const int HalfOfMarks = MostMarks / 2;
        var stride = (places.Count / HalfOfMarks) + 1;
        return [.. places.Where((_, index) => index < HalfOfMarks || index % stride == 0)];
    }

    /// <summary>A linear axis from rank 1 to the last, with ticks at both ends and in the middle.</summary>
    private static Axis RankAxis(int count)
    {
        const double Start = Plot.Left + RankInset;
        const double Length = Plot.Right - Plot.Left - (2 * RankInset);

        // The axis needs two different ends, even for one line of code.
        var lastRank = Math.Max(2, count);
        int[] labelledRanks = [1, (lastRank + 1) / 2, lastRank];
        var ticks = labelledRanks.Distinct().Select(rank => new Tick(rank, Numbers.Count(rank)));
        return new Axis("Lines, most tested first", rank => Start + (Length * (rank - 1) / (lastRank - 1)), [.. ticks]);
    }

    /// <summary>Numbers the lines from 1, most tested first. Those left out of the sample keep their ranks.</summary>
    private Dictionary<CodePlace, int> RanksByTestRate()
    {
        var ranks = new Dictionary<CodePlace, int>(ReferenceEqualityComparer.Instance);
        var mostTestedFirst = plottable.OrderByDescending(place => (place.Main.TestRate, place.Main.UseRate));
        foreach (var (index, place) in mostTestedFirst.Index())
        {
            ranks.Add(place, index + 1);
        }

        return ranks;
    }

    private List<double> ShownRates() =>
        [.. shown.SelectMany(place => new[] { place.Main.TestRate, place.Main.UseRate })];

    private string SampleNote() =>
        shown.Count < plottable.Count
            ? $" It shows {Numbers.Count(shown.Count)} of {Numbers.Count(plottable.Count)} lines."
            : "";

    private Markup Marks(Func<CodePlace, PlotPoint> positionOf, int tabStops)
    {
        var marks = shown.Select((place, index) => MarkOf(place, positionOf(place), isTabStop: index < tabStops));

        // The greatest shares are drawn last, so that they lie on top.
        return Markup.Join(marks.Reverse());
    }

    private Markup MarkOf(CodePlace place, PlotPoint centre, bool isTabStop)
    {
        // The square root makes the mark's area, and not its width, follow the share.
        var radius = SmallestRadius + (RadiusAddedByWholeShare * Math.Sqrt(place.Share));
        var shape = place.Main.NeverTested ? Plot.TriangleAt(centre, radius) : Plot.DotAt(centre, radius);
        return Plot.Mark(shape, code.Describe(place), code.Href(place.Main.Segment), isTabStop);
    }
}

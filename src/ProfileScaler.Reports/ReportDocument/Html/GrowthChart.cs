using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// The chart of how the bound on failure would fall with more tests of the same kind. For N faults and t tests, one
/// curve is the bound under test, N/(et). The other is the bound in use, S(t) · N/(et) (Bishop 2002, eqs. 4 and 7).
/// </summary>
/// <remarks>
/// The scale factor S(t) is not constant. Code that no test ran is given the test rate 1/(et) (eq. 12), so its part of
/// S grows in step with t, and its part of the bound never falls. If such code makes up the share u of S after the T
/// tests so far, then S(t) = S · (1 − u + u · t/T). This extrapolation is the project's own.
/// </remarks>
internal sealed class GrowthChart(Findings findings, CodeIndex code, long testsDone)
{
    private const int DecadesBeforeNow = 2;
    private const int Decades = 6;
    private const int PointsPerDecade = 10;
    private const double RadiusOfNow = 5;

    /// <summary>N. With no estimate of the faults, the chart is for one fault.</summary>
    private readonly double faults = findings.Options.Faults ?? 1;

    /// <summary>
    /// What the shares are shares of: the scale factor by reach or its worst case, or else S or the sum bound. It is
    /// null if unbounded.
    /// </summary>
    private readonly double? scaleFactorNow = code.RanksByReach
        ? findings.ReachScaleFactor
        : findings.Comparison?.ScaleFactor ?? findings.Worst?.SumBound.Value;

    /// <summary>The share u.</summary>
    private readonly double neverTestedShare = code.Rows.Where(row => row.NeverTested).Sum(row => row.Share);

    /// <summary>The numbers of tests at which the curves are computed.</summary>
    private readonly List<double> testCounts = TestCountsAround(testsDone);

    /// <summary>The chart, or nothing if the number of tests is not known.</summary>
    public static Markup Of(Findings findings, CodeIndex code)
    {
        var testsDone = findings.Test?.Demands;
        return testsDone is null ? Markup.Empty : new GrowthChart(findings, code, testsDone.Value).Render();
    }

    /// <summary>Counts that are evenly spaced on a logarithmic axis, from a power of ten that is at least 1.</summary>
    private static List<double> TestCountsAround(long testsDone)
    {
        var firstExponent = Math.Max(0, Math.Floor(Math.Log10(testsDone)) - DecadesBeforeNow);
        List<double> counts = [];
        for (var point = 0; point <= Decades * PointsPerDecade; point++)
        {
            var exponent = firstExponent + ((double)point / PointsPerDecade);
            counts.Add(Math.Pow(10, exponent));
        }

        return counts;
    }

    private Markup Render()
    {
        var allSeries = AllSeries();
        var bounds = allSeries.SelectMany(series => testCounts.Select(series.BoundAfter));
        var boundName = findings.Options.Faults is null ? "Bound per fault" : "Bound on failure";
        var x = Axis.Log("Number of tests", testCounts, Plot.Left, Plot.Right);
        var y = Axis.Log(boundName, bounds, Plot.Bottom, Plot.Top);

        var curves = Markup.Join(allSeries.Select(series => Curve(series, x, y)));
        var legend = allSeries.ConvertAll(series => series.Legend);
        legend.Add(new LegendEntry("●", Plot.Dot, $"Now, at {Numbers.Count(testsDone)}"));
        return Plot.Figure("The bound against the number of tests", HowToRead(), x, y, curves, legend);
    }

    private List<Series> AllSeries()
    {
        var underTest = new Series(new LegendEntry("━", Plot.FirstSeries, "Under test"), BoundUnderTest, Href: null);
        if (scaleFactorNow is null)
        {
            return [underTest];
        }

        var name = (code.HasField, code.RanksByReach) switch
        {
            (true, true) => "In the field, by reach",
            (true, false) => "In the field",
            (false, true) => "Under any use, by reach",
            (false, false) => "Under any use, by the sum bound",
        };
        var placeWithGreatestShare = code.Places[0];
        var inUse = new Series(
            new LegendEntry("╍", Plot.SecondSeries, name),
            tests => BoundInUse(tests, scaleFactorNow.Value),
            code.Href(placeWithGreatestShare.Main.Segment)
        );
        return [underTest, inUse];
    }

    private double BoundUnderTest(double tests) => GrowthBound.FailureProbability(faults, tests);

    private double BoundInUse(double tests, double scaleFactor)
    {
        var testedPart = 1 - neverTestedShare;
        var neverTestedPart = neverTestedShare * tests / testsDone;
        var scaleFactorThen = scaleFactor * (testedPart + neverTestedPart);
        return GrowthBound.FailureProbability(faults, tests, scaleFactorThen);
    }

    /// <summary>A series as a line, with a dot at the number of tests done so far.</summary>
    private Markup Curve(Series series, Axis x, Axis y)
    {
        PlotPoint PointAfter(double tests) => new(x.Position(tests), y.Position(series.BoundAfter(tests)));

        var line = Plot.Line(series.Legend.CssClass, testCounts.Select(PointAfter));
        var dot = Plot.DotAt(PointAfter(testsDone), RadiusOfNow);
        var tooltip = $"Now: {Numbers.Bound(series.BoundAfter(testsDone))}";
        return Markup.Join([line, Plot.Mark(dot, tooltip, series.Href, isTabStop: true)]);
    }

    private string HowToRead()
    {
        var text = "With more tests of the same kind.";
        if (scaleFactorNow is not null && neverTestedShare > 0)
        {
            text += " The upper curve levels off, because they never reach some of the code.";
        }

        return text;
    }

    /// <summary>One curve: its legend, its bound after a number of tests, and where its dot links to.</summary>
    private sealed record Series(LegendEntry Legend, Func<double, double> BoundAfter, string? Href);
}

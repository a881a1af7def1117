using System.Xml.Linq;

namespace Validation;

/// <summary>Growth curves against their bounds on logarithmic axes: a row for each test profile, a column for each field profile.</summary>
internal static class GrowthPlot
{
    private const int Left = 52;
    private const int Top = 96;
    private const int PanelWidth = 216;
    private const int PanelHeight = 126;
    private const int ColumnPitch = PanelWidth + 56;
    private const int RowPitch = PanelHeight + 66;
    private const int HighestPower = 1;
    private const int LowestPower = -6;
    private const int CurveSteps = 40;

    // Okabe and Ito's colours, and a dash pattern each, so that no line is told by colour alone.
    private static readonly Pen Actual = new("#0072B2", 2.5);
    private static readonly Pen Rescaled = new("#D55E00", 2, "7 4");
    private static readonly Pen WorstPath = new("#000000", 1.5, "2 3");
    private static readonly Pen Grid = new("#DDDDDD", 1);

    private static readonly int Decades = (int)Math.Log10(Experiment.Tests);

    public static XElement Draw(Findings findings)
    {
        int columns = findings.Profiles.Length;
        int bottom = Top + findings.Pairs.Length / columns * RowPitch - 20;
        string title = $"{findings.Sample}: probability of failure on demand in the field, after T tests";
        return Svg.Picture(
            Left + columns * ColumnPitch - 24,
            bottom,
            title,
            Enumerable
                .Range(0, columns)
                .Select(column =>
                    Svg.Text(Left + column * ColumnPitch + PanelWidth / 2, bottom - 8, "Tests, T", "middle")
                ),
            Svg.Text(Left, 20, title, bold: true),
            new[]
            {
                (Actual, "Actual, from the seeded faults"),
                (Rescaled, "Rescaled bound, S·N/(eT)"),
                (WorstPath, "Path bound, where it is below 10"),
            }.Select(
                (key, index) =>
                    Svg.Moved(
                        Left + index * ColumnPitch,
                        42,
                        Svg.Line(key.Item1, (0, 0), (30, 0)),
                        Svg.Text(36, 4, key.Item2)
                    )
            ),
            findings.Pairs.Select(
                (pair, index) =>
                    Svg.Moved(Left + index % columns * ColumnPitch, Top + index / columns * RowPitch, Panel(pair))
            )
        );
    }

    private static IEnumerable<XElement> Panel(ProfilePair pair)
    {
        yield return Svg.Text(0, -22, $"Test {pair.Test}, field {pair.Field}", bold: true);
        yield return Svg.Text(
            0,
            -7,
            $"S = {Tables.Figure(pair.ScaleFactor)}{(pair.BoundFails ? ": the bound fails" : "")}",
            bold: pair.BoundFails
        );
        for (int power = 0; power <= Decades; power++)
        {
            yield return Svg.Line(Grid, (X(power), 0), (X(power), PanelHeight));
            yield return Svg.Text(X(power), PanelHeight + 16, $"{Math.Pow(10, power):N0}", "middle");
        }

        for (int power = LowestPower; power <= HighestPower; power += 2)
        {
            yield return Svg.Line(Grid, (0, Y(power)), (PanelWidth, Y(power)));
            yield return Svg.Text(-5, Y(power) + 3, power == 0 ? "1" : $"1e{power}", "end");
        }

        yield return Svg.Clipped(
            PanelWidth,
            PanelHeight,
            Curve(WorstPath, tests => pair.PathBound * pair.UnscaledBound(tests)),
            Curve(Actual, pair.FailureProbability),
            Curve(Rescaled, tests => pair.ScaleFactor * pair.UnscaledBound(tests))
        );
    }

    private static XElement Curve(Pen pen, Func<double, double> probability) =>
        Svg.Line(
            pen,
            from step in Enumerable.Range(0, CurveSteps + 1)
            let power = (double)Decades * step / CurveSteps
            select (X(power), Y(Math.Max(Math.Log10(probability(Math.Pow(10, power))), 2 * LowestPower)))
        );

    private static double X(double power) => PanelWidth * power / Decades;

    private static double Y(double power) => PanelHeight * (HighestPower - power) / (HighestPower - LowestPower);
}

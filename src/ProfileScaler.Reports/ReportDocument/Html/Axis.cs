namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>A value on an axis that has a grid line and a label.</summary>
internal sealed record Tick(double Value, string Label);

/// <summary>One axis of a chart.</summary>
/// <param name="Title">What it measures.</param>
/// <param name="Position">Turns a value into its coordinate in the picture.</param>
/// <param name="Ticks">The labelled values, smallest first.</param>
internal sealed record Axis(string Title, Func<double, double> Position, IReadOnlyList<Tick> Ticks)
{
    private const int MostTicks = 7;
    private const double SmallestLabelledByExponent = 1e5;

    // A logarithmic scale has no 0. These are the distances from the axis's start to the place that stands for 0, and
    // to the start of the scale on an axis that labels that place.
    private const double ZeroOffset = 13;
    private const double ScaleOffsetAfterZero = 52;

    /// <summary>A logarithmic axis that covers the positive, finite values, with ticks at powers of ten.</summary>
    /// <param name="title">What it measures.</param>
    /// <param name="values">The values to be plotted.</param>
    /// <param name="from">The coordinate of its low end.</param>
    /// <param name="to">The coordinate of its high end.</param>
    /// <param name="zeroLabel">If given, 0 gets a tick with this label, before the scale starts.</param>
    public static Axis Log(string title, IEnumerable<double> values, double from, double to, string? zeroLabel = null)
    {
        var plottable = values.Where(value => value > 0 && double.IsFinite(value));
        var exponents = plottable.Select(Math.Log10).DefaultIfEmpty(0).ToList();
        var lowestExponent = Math.Floor(exponents.Min());
        var decadesNeeded = exponents.Max() - lowestExponent;
        var decadesPerStep = Math.Max(1, Math.Ceiling(decadesNeeded / (MostTicks - 1)));
        var steps = (int)Math.Max(1, Math.Ceiling(decadesNeeded / decadesPerStep));

        List<Tick> ticks = zeroLabel is null ? [] : [new Tick(0, zeroLabel)];
        for (var step = 0; step <= steps; step++)
        {
            var value = Math.Pow(10, lowestExponent + (step * decadesPerStep));
            ticks.Add(new Tick(value, LabelOfPower(value)));
        }

        // On a vertical axis, coordinates fall as values rise.
        var direction = Math.Sign(to - from);
        var scaleStart = zeroLabel is null ? from : from + (ScaleOffsetAfterZero * direction);

        double Position(double value)
        {
            if (value > 0)
            {
                var fraction = (Math.Log10(value) - lowestExponent) / (steps * decadesPerStep);
                return scaleStart + ((to - scaleStart) * Math.Clamp(fraction, 0, 1));
            }

            return from + (ZeroOffset * direction);
        }

        return new Axis(title, Position, ticks);
    }

    private static string LabelOfPower(double value) =>
        value >= SmallestLabelledByExponent ? $"1e{Math.Log10(value):0}" : Numbers.Rounded(value);
}

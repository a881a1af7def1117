using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;

namespace ProfileScaler.Reports.Graphs;

/// <summary>
/// The layout's curves as SVG path data, in whole pixels and with y growing downwards. In path data, M moves to a
/// point, L draws a line, C draws a cubic Bézier curve and z closes the shape.
/// </summary>
internal static class SvgPaths
{
    private const int ChordsPerArc = 8;
    private const double ArrowheadHalfWidthPerLength = 0.4;

    public static int X(Point point) => (int)Math.Round(point.X);

    public static int Y(Point point) => (int)Math.Round(-point.Y);

    public static string Along(ICurve curve) => $"M{At(curve.Start)}{FromStartOf(curve)}";

    /// <summary>A triangle. Each arrow has its own, because a shared SVG marker would need an id.</summary>
    public static string Arrowhead(Point baseCentre, Point tip)
    {
        var toCorner = ArrowheadHalfWidthPerLength * (tip - baseCentre).Rotate90Ccw();
        return $"M{At(tip)}L{At(baseCentre + toCorner)} {At(baseCentre - toCorner)}z";
    }

    /// <summary>The commands that draw a curve when the pen is already at its start.</summary>
    private static string FromStartOf(ICurve curve) =>
        curve switch
        {
            Curve pieces => string.Concat(pieces.Segments.Select(FromStartOf)),
            LineSegment line => $"L{At(line.End)}",
            CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
            _ => string.Concat(Chords(curve)),
        };

    /// <summary>Straight lines that follow any other kind of curve, such as an arc.</summary>
    private static IEnumerable<string> Chords(ICurve curve)
    {
        for (var chord = 1; chord <= ChordsPerArc; chord++)
        {
            var parameter = double.Lerp(curve.ParStart, curve.ParEnd, (double)chord / ChordsPerArc);
            yield return $"L{At(curve[parameter])}";
        }
    }

    private static string At(Point point) => FormattableString.Invariant($"{X(point)},{Y(point)}");
}

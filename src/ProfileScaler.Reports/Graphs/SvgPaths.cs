using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;

namespace ProfileScaler.Reports.Graphs;

/// <summary>The layout's curves as SVG path data, in whole pixels and with y growing downwards.</summary>
internal static class SvgPaths
{
    private const int ChordsPerArc = 8;

    public static int X(Point point) => (int)Math.Round(point.X);

    public static int Y(Point point) => (int)Math.Round(-point.Y);

    public static string Along(ICurve curve) => $"M{At(curve.Start)}{Onwards(curve)}";

    /// <summary>A triangle of its own, because a shared marker would need an id.</summary>
    public static string Arrowhead(Point from, Point tip)
    {
        var side = 0.4 * (tip - from).Rotate90Ccw();
        return $"M{At(tip)}L{At(from + side)} {At(from - side)}z";
    }

    private static string Onwards(ICurve curve) =>
        curve switch
        {
            Curve pieces => string.Concat(pieces.Segments.Select(Onwards)),
            LineSegment line => $"L{At(line.End)}",
            CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
            _ => string.Concat(
                Enumerable
                    .Range(1, ChordsPerArc)
                    .Select(step =>
                        $"L{At(curve[double.Lerp(curve.ParStart, curve.ParEnd, (double)step / ChordsPerArc)])}"
                    )
            ),
        };

    private static string At(Point point) => FormattableString.Invariant($"{X(point)},{Y(point)}");
}

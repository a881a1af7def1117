using System.Xml.Linq;

namespace Validation;

/// <summary>The few SVG elements that the plots need.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>Its white ground keeps a picture legible on a dark page.</summary>
    public static XElement Picture(int width, int height, string title, params object[] content) =>
        Element(
            "svg",
            [
                ("width", width),
                ("height", height),
                ("viewBox", $"0 0 {width} {height}"),
                ("role", "img"),
                ("font-family", "sans-serif"),
                ("font-size", 12),
            ],
            Element("title", [], title),
            Element("rect", [("width", width), ("height", height), ("fill", "white")]),
            content
        );

    public static XElement Moved(int x, int y, params object[] content) =>
        Element("g", [("transform", $"translate({x} {y})")], content);

    /// <summary>Hides whatever lies outside the given size.</summary>
    public static XElement Clipped(int width, int height, params object[] content) =>
        Element("svg", [("width", width), ("height", height)], content);

    public static XElement Text(double x, double y, string text, string anchor = "start", bool bold = false) =>
        Element(
            "text",
            [
                ("x", Math.Round(x)),
                ("y", Math.Round(y)),
                ("text-anchor", anchor),
                ("font-weight", bold ? "bold" : "normal"),
            ],
            text
        );

    public static XElement Line(Pen pen, params IEnumerable<(double X, double Y)> points) =>
        Element(
            "polyline",
            [
                ("points", string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"))),
                ("fill", "none"),
                ("stroke", pen.Colour),
                ("stroke-width", pen.Width),
                ("stroke-dasharray", pen.Dashes),
            ]
        );

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Namespace + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);
}

internal sealed record Pen(string Colour, double Width, string Dashes = "none");

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>A position in a chart's picture. Y grows downwards.</summary>
internal readonly record struct PlotPoint(double X, double Y);

/// <summary>One item of a chart's legend: a symbol, the CSS class that colours it, and what it stands for.</summary>
internal sealed record LegendEntry(string Symbol, string CssClass, string Name);

/// <summary>
/// Draws the pieces that all charts share, as SVG: the frame, lines and marks. Series differ in shape as well as in
/// colour, so that a chart can be read without colour.
/// </summary>
internal static class Plot
{
    // These are the edges of the area inside the axes.
    public const double Left = 64;
    public const double Right = 424;
    public const double Top = 12;
    public const double Bottom = 290;

    // The style sheet gives each of these classes its colour and stroke.
    public const string FirstSeries = "first";
    public const string SecondSeries = "second";
    public const string GuideLine = "guide";
    public const string Dot = "dot";
    public const string Triangle = "never";

    private const double PictureWidth = 444;
    private const double PictureHeight = 336;
    private const double XLabelBaseline = Bottom + 18;
    private const double XTitleBaseline = Bottom + 40;
    private const double YLabelRightEdge = Left - 6;
    private const double YLabelBaselineBelowTick = 4;
    private const double YTitleBaseline = 13;

    // A triangle's measures are multiples of the radius that a dot would have in its place.
    private const double TriangleApexAboveCentre = 1.3;
    private const double TriangleHalfBase = 1.2;
    private const double TriangleHeight = 2.1;

    /// <summary>A whole chart: its title, a hint on how to read it, its axes, its content and its legend.</summary>
    public static Markup Figure(
        string title,
        string howToRead,
        Axis x,
        Axis y,
        Markup content,
        IEnumerable<LegendEntry> legend
    )
    {
        var xTicks = x.Ticks.Select(tick => XTick(x.Position(tick.Value), tick.Label));
        var yTicks = y.Ticks.Select(tick => YTick(y.Position(tick.Value), tick.Label));
        return Markup.Of(
            $"""
            <figure class="chart"><figcaption><h3>{title}</h3><p>{howToRead}</p></figcaption>
            <svg viewBox="0 0 {PictureWidth} {PictureHeight}" role="group" aria-label="{title}"><g aria-hidden="true">
            {xTicks}
            {yTicks}
            <path class="axis" d="M{Left} {Top}V{Bottom}H{Right}"/>{XTitle(x.Title)}
            {YTitle(y.Title)}</g>
            {content}</svg>
            <p class="legend">{legend.Select(LegendItem)}</p></figure>

            """
        );
    }

    public static Markup Line(string cssClass, IEnumerable<PlotPoint> points)
    {
        var coordinates = points.Select(point => Markup.Of($"{point.X},{point.Y} "));
        return Markup.Of($"""<polyline class="{cssClass}" points="{coordinates}"/>""");
    }

    public static Markup DotAt(PlotPoint centre, double radius) =>
        Markup.Of($"""<circle class="{Dot}" cx="{centre.X}" cy="{centre.Y}" r="{radius}"/>""");

    /// <summary>A triangle that points up, and looks about as large as a dot of the given radius.</summary>
    public static Markup TriangleAt(PlotPoint centre, double radius)
    {
        var apexY = centre.Y - (TriangleApexAboveCentre * radius);
        var halfBase = TriangleHalfBase * radius;
        var height = TriangleHeight * radius;

        // The outline runs from the apex down to the right corner, left along the base, and back up.
        var outline = Markup.Of($"M{centre.X} {apexY}l{halfBase} {height}h{-2 * halfBase}z");
        return Markup.Of($"""<path class="{Triangle}" d="{outline}"/>""");
    }

    /// <summary>
    /// A shape with a tooltip, and a link if one is given. The Tab key skips a link that is not a tab stop.
    /// </summary>
    public static Markup Mark(Markup shape, string tooltip, string? href, bool isTabStop)
    {
        if (href is null)
        {
            return Markup.Of($"<g><title>{tooltip}</title>{shape}</g>");
        }

        var tabAttribute = isTabStop ? Markup.Empty : Markup.Of($" tabindex=\"-1\"");
        return Markup.Of($"""<a href="{href}"{tabAttribute}><title>{tooltip}</title>{shape}</a>""");
    }

    private static Markup XTick(double x, string label) =>
        Markup.Of(
            $"""<path class="grid" d="M{x} {Top}V{Bottom}"/>"""
                + $"""<text x="{x}" y="{XLabelBaseline}" text-anchor="middle">{label}</text>"""
        );

    private static Markup YTick(double y, string label) =>
        Markup.Of(
            $"""<path class="grid" d="M{Left} {y}H{Right}"/>"""
                + $"""<text x="{YLabelRightEdge}" y="{y + YLabelBaselineBelowTick}" text-anchor="end">{label}</text>"""
        );

    private static Markup XTitle(string title)
    {
        const double Middle = (Left + Right) / 2;
        return Markup.Of(
            $"""<text class="name" x="{Middle}" y="{XTitleBaseline}" text-anchor="middle">{title}</text>"""
        );
    }

    private static Markup YTitle(string title)
    {
        const double Middle = (Top + Bottom) / 2;
        var upright = Markup.Of($"translate({YTitleBaseline} {Middle}) rotate(-90)");
        return Markup.Of($"""<text class="name" transform="{upright}" text-anchor="middle">{title}</text>""");
    }

    private static Markup LegendItem(LegendEntry entry) =>
        Markup.Of($"""<span><b class="{entry.CssClass}" aria-hidden="true">{entry.Symbol}</b> {entry.Name}</span> """);
}

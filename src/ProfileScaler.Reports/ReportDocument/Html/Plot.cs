using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>One axis, from a value to a position.</summary>
internal sealed record Axis(
    string Title,
    Func<double, double> Position,
    IEnumerable<(double Value, string Label)> Ticks
)
{
    private const int MostTicks = 7;
    private const double ZeroBand = 26;

    /// <summary>A logarithmic axis over whole decades. With a label for it, 0 gets a place of its own before them.</summary>
    public static Axis Log(string title, IEnumerable<double> values, double from, double to, string? zero = null)
    {
        var logs = values
            .Where(value => value > 0 && double.IsFinite(value))
            .Select(Math.Log10)
            .DefaultIfEmpty(0)
            .ToList();
        var low = Math.Floor(logs.Min());
        var step = Math.Max(1, Math.Ceiling((logs.Max() - low) / (MostTicks - 1)));
        var steps = (int)Math.Max(1, Math.Ceiling((logs.Max() - low) / step));
        var direction = Math.Sign(to - from);
        var start = zero is null ? from : from + (2 * ZeroBand * direction);
        var ticks = Enumerable
            .Range(0, steps + 1)
            .Select(tick => Math.Pow(10, low + (tick * step)))
            .Select(value => (value, value >= 1e5 ? $"1e{Math.Log10(value):0}" : Numbers.Rounded(value)));
        return new Axis(
            title,
            value =>
                value > 0
                    ? start + ((to - start) * Math.Clamp((Math.Log10(value) - low) / (steps * step), 0, 1))
                    : from + (ZeroBand / 2 * direction),
            zero is null ? ticks : ticks.Prepend((0, zero))
        );
    }
}

/// <summary>The frame of a chart. Series differ in shape as well as in colour.</summary>
internal static class Plot
{
    public const double Left = 64,
        Right = 424,
        Top = 12,
        Bottom = 290;

    public static Markup Figure(
        string title,
        string reading,
        Axis x,
        Axis y,
        Markup marks,
        params (string Symbol, string Style, string Name)[] legend
    ) =>
        Of(
            $"""
            <figure class="chart"><figcaption><h3>{title}</h3><p>{reading}</p></figcaption>
            <svg viewBox="0 0 444 336" role="group" aria-label="{title}"><g aria-hidden="true">
            {x.Ticks.Select(tick =>
                Of(
                    $"""<path class="grid" d="M{x.Position(tick.Value)} {Top}V{Bottom}"/><text x="{x.Position(tick.Value)}" y="{Bottom + 18}" text-anchor="middle">{tick.Label}</text>"""
                )
            )}
            {y.Ticks.Select(tick =>
                Of(
                    $"""<path class="grid" d="M{Left} {y.Position(tick.Value)}H{Right}"/><text x="{Left - 6}" y="{y.Position(tick.Value) + 4}" text-anchor="end">{tick.Label}</text>"""
                )
            )}
            <path class="axis" d="M{Left} {Top}V{Bottom}H{Right}"/><text class="name" x="{(Left + Right)
                / 2}" y="{Bottom + 40}" text-anchor="middle">{x.Title}</text>
            <text class="name" transform="translate(13 {(Top + Bottom)
                / 2}) rotate(-90)" text-anchor="middle">{y.Title}</text></g>
            {marks}</svg>
            <p class="legend">{legend.Select(entry =>
                Of($"""<span><b class="{entry.Style}" aria-hidden="true">{entry.Symbol}</b> {entry.Name}</span> """)
            )}</p></figure>

            """
        );

    public static Markup Line(string style, IEnumerable<(double X, double Y)> points) =>
        Of($"""<polyline class="{style}" points="{points.Select(point => Of($"{point.X},{point.Y} "))}"/>""");

    /// <summary>A mark that leads to its source line. Only a few are tab stops, since the tables hold the same.</summary>
    public static Markup Mark(
        double x,
        double y,
        double size,
        bool isAlarm,
        string? href,
        string description,
        bool isTabStop
    )
    {
        var shape = isAlarm
            ? Of($"""<path class="never" d="M{x} {y - (1.3 * size)}l{1.2 * size} {2.1 * size}h{-2.4 * size}z"/>""")
            : Of($"""<circle class="dot" cx="{x}" cy="{y}" r="{size}"/>""");
        return href is null
            ? Of($"<g><title>{description}</title>{shape}</g>")
            : Of(
                $"""<a href="{href}"{(isTabStop ? Empty : new(" tabindex=\"-1\""))}><title>{description}</title>{shape}</a>"""
            );
    }
}

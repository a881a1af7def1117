namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>A cell of an HTML table. A string or markup converts to one, and the string is escaped.</summary>
/// <param name="Content">What the cell shows.</param>
/// <param name="SortValue">The number by which the page's script sorts it, if its text is rounded.</param>
internal sealed record Cell(Markup Content, double? SortValue = null)
{
    /// <summary>No figure is negative, so an unknown one sorts below all others.</summary>
    private const double SortValueOfUnknown = -1;

    public static implicit operator Cell(string text) => new(Markup.Of($"{text}"));

    public static implicit operator Cell(Markup content) => new(content);

    public static Cell Share(double share) => new(Markup.Of($"{Numbers.Percent(share)}"), share);

    /// <summary>A number rounded to the nearest, or a dash.</summary>
    public static Cell Number(double? value) => Number(value, Numbers.Rounded);

    /// <summary>A number in the given format, or a dash.</summary>
    public static Cell Number(double? value, Func<double, string> format)
    {
        var text = value is null ? Numbers.Dash : format(value.Value);
        return new Cell(Markup.Of($"{text}"), value ?? SortValueOfUnknown);
    }
}

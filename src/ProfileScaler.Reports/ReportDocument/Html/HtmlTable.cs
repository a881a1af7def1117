using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>A table cell, with the number by which it sorts if its text is rounded.</summary>
internal sealed record Cell(Markup Content, double? Order = null)
{
    public static implicit operator Cell(string text) => new(Of($"{text}"));

    public static implicit operator Cell(Markup content) => new(content);

    public static Cell Share(double share) => new(Of($"{Numbers.Percent(share)}"), share);

    public static Cell Number(double? value, Func<double, string>? format = null) =>
        new(Of($"{(value is { } known ? (format ?? Numbers.Rounded)(known) : "-")}"), value ?? -1);
}

/// <summary>Tables and lists. The page's script makes each table sort and filter.</summary>
internal static class HtmlTable
{
    private const int MostRows = 500;
    private const int RowsAtAGlance = 10;

    public static Markup From<T>(
        string title,
        IReadOnlyList<Column> columns,
        IReadOnlyCollection<T> items,
        Func<T, Cell[]> row,
        bool interactive = true
    )
    {
        static Markup Align(Column column) => column.IsNumber ? new(" class=\"n\"") : Empty;
        static Markup Data(Cell cell, Column column) =>
            Of(
                $"<td{Align(column)}{(cell.Order is { } order ? Of($" data-order=\"{order:R}\"") : Empty)}>{cell.Content}</td>"
            );

        var caption =
            items.Count > MostRows ? $"{title} (the first {MostRows} of {Numbers.Count(items.Count)})" : title;
        return items.Count == 0
            ? Empty
            : Of(
                $"""
                <div class="listing{(
                    interactive ? " interactive" : ""
                )}"><h3>{caption}</h3><div class="scroll" role="region" aria-label="{title}" tabindex="0"><table>
                <thead><tr>{columns.Select(column =>
                    Of($"""<th scope="col"{Align(column)}>{column.Name}</th>""")
                )}</tr></thead>
                <tbody>{items.Take(MostRows).Select(item =>
                    Of($"<tr>{row(item).Zip(columns, Data)}</tr>\n")
                )}</tbody></table></div></div>

                """
            );
    }

    public static Markup From(Part part) =>
        part switch
        {
            Facts facts => Of(
                $"""<dl class="facts">{facts.Items.Select(item => Of($"<dt>{item.Name}</dt><dd>{item.Value}</dd>"))}</dl>"""
            ),
            Listing listing => From(
                listing.Title,
                listing.Columns,
                listing.Rows,
                row => Array.ConvertAll(row, text => (Cell)text),
                interactive: listing.Rows.Count > RowsAtAGlance
            ),
            Paragraph paragraph => Of($"<p>{paragraph.Text}</p>"),
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };

    public static Markup List(string title, IReadOnlyCollection<string> items) =>
        items.Count == 0 ? Empty : Of($"<h3>{title}</h3><ul>{items.Select(item => Of($"<li>{item}</li>"))}</ul>");
}

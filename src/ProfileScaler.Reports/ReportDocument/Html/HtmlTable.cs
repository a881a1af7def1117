namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>Writes tables and lists as HTML.</summary>
internal static class HtmlTable
{
    private const int MostRows = 500;

    /// <summary>A listing with no more rows than this can be read without sorting or filtering.</summary>
    private const int RowsAtAGlance = 10;

    /// <summary>
    /// A table with a row for each item, or nothing if there are none. The page's script lets the reader sort and
    /// filter a table that is interactive.
    /// </summary>
    public static Markup From<T>(
        string title,
        IReadOnlyList<Column> columns,
        IReadOnlyCollection<T> items,
        Func<T, Cell[]> cellsOf,
        bool interactive = true
    )
    {
        if (items.Count == 0)
        {
            return Markup.Empty;
        }

        var headers = columns.Select(Header);
        var rows = items.Take(MostRows).Select(item => Row(cellsOf(item), columns));
        var table = Markup.Of($"<table>\n<thead><tr>{headers}</tr></thead>\n<tbody>{rows}</tbody></table>");

        var cssClass = interactive ? "listing interactive" : "listing";
        var isCutShort = items.Count > MostRows;
        var caption = isCutShort ? $"{title} (the first {MostRows} of {Numbers.Count(items.Count)})" : title;
        return Markup.Of($"<div class=\"{cssClass}\"><h3>{caption}</h3>{Markup.ScrollBox(title, table)}</div>\n");
    }

    /// <summary>A piece of a summary, as HTML.</summary>
    public static Markup From(Part part) =>
        part switch
        {
            Facts facts => FromFacts(facts),
            Listing listing => FromListing(listing),
            Paragraph paragraph => Markup.Of($"<p>{paragraph.Text}</p>"),
            _ => throw new ArgumentOutOfRangeException(nameof(part)),
        };

    /// <summary>A bulleted list under a title, or nothing if there are no items.</summary>
    public static Markup List(string title, IReadOnlyCollection<string> items)
    {
        if (items.Count == 0)
        {
            return Markup.Empty;
        }

        var bullets = items.Select(item => Markup.Of($"<li>{item}</li>"));
        return Markup.Of($"<h3>{title}</h3><ul>{bullets}</ul>");
    }

    private static Markup FromFacts(Facts facts)
    {
        var items = facts.Items.Select(item => Markup.Of($"<dt>{item.Name}</dt><dd>{item.Value}</dd>"));
        return Markup.Of($"""<dl class="facts">{items}</dl>""");
    }

    private static Markup FromListing(Listing listing)
    {
        static Cell[] CellsOf(string[] row) => Array.ConvertAll(row, text => (Cell)text);

        var interactive = listing.Rows.Count > RowsAtAGlance;
        return From(listing.Title, listing.Columns, listing.Rows, CellsOf, interactive);
    }

    private static Markup Header(Column column) =>
        Markup.Of($"""<th scope="col"{AlignmentAttribute(column)}>{column.Name}</th>""");

    private static Markup Row(Cell[] cells, IReadOnlyList<Column> columns) =>
        Markup.Of($"<tr>{cells.Zip(columns, DataCell)}</tr>\n");

    private static Markup DataCell(Cell cell, Column column)
    {
        var sortAttribute = cell.SortValue is double value ? Markup.Of($" data-order=\"{value:R}\"") : Markup.Empty;
        return Markup.Of($"<td{AlignmentAttribute(column)}{sortAttribute}>{cell.Content}</td>");
    }

    /// <summary>The style sheet aligns the class "n", for number, to the right.</summary>
    private static Markup AlignmentAttribute(Column column) =>
        column.IsNumber ? Markup.Of($" class=\"n\"") : Markup.Empty;
}

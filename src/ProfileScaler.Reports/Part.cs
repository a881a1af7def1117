namespace ProfileScaler.Reports;

/// <summary>A piece of a summary. All its strings are plain text, which each output escapes in its own way.</summary>
internal abstract record Part;

/// <summary>One or more sentences.</summary>
internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Part;

/// <summary>Named figures, one to a line.</summary>
internal sealed record Facts(IReadOnlyList<(string Name, string Value)> Items) : Part;

/// <summary>A table with a title. Each row has one cell for each column, and the tone is that of the title.</summary>
internal sealed record Listing(
    string Title,
    IReadOnlyList<Column> Columns,
    IReadOnlyList<string[]> Rows,
    Tone Tone = Tone.Plain
) : Part
{
    /// <summary>A table of the first <paramref name="most"/> items. Its title says so if there are more.</summary>
    public static Listing Top<T>(
        string title,
        IReadOnlyList<Column> columns,
        IReadOnlyCollection<T> items,
        int most,
        Func<T, string[]> row
    )
    {
        var fullTitle = items.Count > most ? $"{title} (top {most} of {Numbers.Count(items.Count)})" : title;
        var rows = items.Take(most).Select(row).ToList();
        return new Listing(fullTitle, columns, rows);
    }
}

/// <summary>A table's column. Numbers are aligned to the right, and text to the left.</summary>
internal sealed record Column(string Name, bool IsNumber = true)
{
    public static Column Number(string name) => new(name, IsNumber: true);

    public static Column Text(string name) => new(name, IsNumber: false);
}

/// <summary>How much a piece of text should stand out.</summary>
internal enum Tone
{
    Plain,

    /// <summary>The result that the user asked for.</summary>
    Answer,

    /// <summary>Bad news that the user must not miss.</summary>
    Alarm,

    /// <summary>Background, such as assumptions.</summary>
    Aside,
}

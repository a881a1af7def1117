namespace ProfileScaler.Reports;

/// <summary>A piece of a summary. All its strings are plain text, which each output escapes in its own way.</summary>
internal abstract record Part;

internal sealed record Paragraph(string Text, Tone Tone = Tone.Plain) : Part;

/// <summary>Named figures, one to a line.</summary>
internal sealed record Facts(IReadOnlyList<(string Name, string Value)> Items) : Part;

internal sealed record Listing(
    string Title,
    IReadOnlyList<Column> Columns,
    IReadOnlyList<string[]> Rows,
    Tone Tone = Tone.Plain
) : Part
{
    /// <summary>The first few items as rows, saying so if there are more.</summary>
    public static Listing Top<T>(
        string title,
        IReadOnlyList<Column> columns,
        IReadOnlyCollection<T> items,
        int most,
        Func<T, string[]> row
    ) =>
        new(
            items.Count > most ? $"{title} (top {most} of {Numbers.Count(items.Count)})" : title,
            columns,
            [.. items.Take(most).Select(row)]
        );
}

internal sealed record Column(string Name, bool IsNumber = true)
{
    public static Column Text(string name) => new(name, IsNumber: false);
}

internal enum Tone
{
    Plain,
    Answer,
    Alarm,
    Aside,
}

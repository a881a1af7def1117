namespace ProfileScaler.Input.Tables;

/// <summary>What the reader of a table knows or takes on, beyond the columns that it requires.</summary>
internal sealed record TableOptions
{
    /// <summary>
    /// Whether the reader takes each row's <see cref="TableRow.Failures"/> into its result. If it does not, a table
    /// that counts any failure is refused.
    /// </summary>
    public bool UsesFailures { get; init; }

    /// <summary>
    /// Columns that speak of the whole table. The reader takes them in, and they are no row's failures.
    /// </summary>
    public IReadOnlyList<string> NoteColumns { get; init; } = [];

    /// <summary>Whether a name is known from elsewhere to be that of data, so that its row is no total.</summary>
    public Func<string, bool>? IsKnownName { get; init; }
}

namespace ProfileScaler.Input.Tables;

/// <summary>Checks a cell's quotes. The CSV parser takes any, so a stray one would merge rows unnoticed.</summary>
internal static class QuotedCell
{
    /// <summary>
    /// Removes the quotes around a cell, and makes each doubled quote inside them single.
    /// It fails if a quote is unclosed or stray.
    /// </summary>
    public static bool TryUnquote(ReadOnlySpan<char> written, char separator, out ReadOnlySpan<char> cell)
    {
        cell = written;
        if (!written.Contains('"'))
        {
            return true;
        }

        var trimmed = written.Trim();
        var isEnclosed = trimmed.Length >= 2 && trimmed[0] == '"' && trimmed[^1] == '"';
        if (!isEnclosed)
        {
            // Paired quotes inside a plain cell, as in Parse("x"), are text as long as they hide no cell or row.
            var arePaired = written.Count('"') % 2 == 0;
            return arePaired && !written.ContainsAny(separator, '\r', '\n');
        }

        var inner = trimmed[1..^1];
        var innerQuotes = inner.Count('"');
        if (innerQuotes == 0)
        {
            cell = inner;
            return true;
        }

        // Each doubled quote shortens the text by one character. A quote that is not part of such a pair is stray.
        cell = inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        var pairs = inner.Length - cell.Length;
        return innerQuotes == 2 * pairs;
    }
}

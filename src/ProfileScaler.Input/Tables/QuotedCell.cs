namespace ProfileScaler.Input.Tables;

/// <summary>Checks a cell's quotes. The CSV parser takes any, so a stray one would merge rows unnoticed.</summary>
internal static class QuotedCell
{
    public static bool TryUnquote(ReadOnlySpan<char> written, char separator, out ReadOnlySpan<char> cell)
    {
        cell = written;
        if (!written.Contains('"'))
        {
            return true;
        }

        if (written.Trim() is not ['"', .. var inner, '"'])
        {
            // Paired quotes inside a plain cell, as in Parse("x"), are text as long as they hide no cell or row.
            return written.Count('"') % 2 == 0 && !written.ContainsAny(separator, '\r', '\n');
        }

        var quotes = inner.Count('"');
        cell = quotes == 0 ? inner : inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        return quotes == 2 * (inner.Length - cell.Length);
    }
}

namespace ProfileScaler.Input.Tables;

/// <summary>Tells the header from the titles above it, and remembers the nearest miss to explain a failure.</summary>
/// <param name="path">The table's file.</param>
/// <param name="requiredColumns">The columns that the header must have.</param>
/// <param name="isHeader">
/// A further test, for a table whose columns the user names. It is given the rows that have the required columns, in
/// order. A line of text comes once for each separator that is tried.
/// </param>
internal sealed class HeaderSearch(
    string path,
    IReadOnlyList<string> requiredColumns,
    Func<Header, bool>? isHeader = null
)
{
    private const int NamesShown = 12;

    // The row most like the header so far, and how many of the required columns it lacks.
    private Header? nearest;
    private int missingFromNearest;

    /// <summary>Says whether the row is the header, and remembers it if it is the nearest so far.</summary>
    public bool Examine(Header candidate)
    {
        if (candidate.NamedWidth == 0)
        {
            return false;
        }

        var missing = candidate.Missing(requiredColumns).Length;
        if (IsNearestSoFar(candidate, missing))
        {
            nearest = candidate;
            missingFromNearest = missing;
        }

        if (missing > 0)
        {
            return false;
        }

        return isHeader is null || isHeader(candidate);
    }

    /// <summary>The error to throw when no row was the header. It shows what the nearest row lacks and has.</summary>
    public BadInputException Failure()
    {
        var needed =
            $"The table needs a header row with {string.Join(", ", requiredColumns)}, "
            + $"in its first {Messages.Grouped(TableLimits.HeaderSearchLines)} lines.";
        if (nearest is null)
        {
            return new BadInputException($"{path} is empty. {needed}");
        }

        if (nearest.Names.Count == TableLimits.Columns)
        {
            needed += $" Columns past the limit of {Messages.Grouped(TableLimits.Columns)} are not read.";
        }

        var missing = string.Join(" or ", nearest.Missing(requiredColumns).Select(name => $"'{name}'"));
        var shownNames = nearest.Names.Where(name => name.Length > 0).Take(NamesShown);
        var found = string.Join(", ", shownNames.Select(name => Messages.Quote(name)));
        return Messages.Error(path, nearest.Line, $"there is no column {missing}; found {found}. {needed}");
    }

    private bool IsNearestSoFar(Header candidate, int missing)
    {
        if (nearest is null)
        {
            return true;
        }

        if (missing != missingFromNearest)
        {
            return missing < missingFromNearest;
        }

        // A title, or a line split at the wrong separator, has fewer cells than the header.
        return candidate.NamedWidth > nearest.NamedWidth;
    }
}

namespace ProfileScaler.Input.Tables;

/// <summary>Tells the header from the titles above it, and remembers the nearest miss to explain a failure.</summary>
/// <param name="path">The table's file.</param>
/// <param name="requiredColumns">The columns that the header must have.</param>
/// <param name="isHeader">A further test, for a table whose columns the user names. It sees the rows in order, under each separator.</param>
internal sealed class HeaderSearch(
    string path,
    IReadOnlyList<string> requiredColumns,
    Func<Header, bool>? isHeader = null
)
{
    private const int NamesShown = 12;

    private Header? nearest;
    private (int Matched, int Width) nearestScore;

    public bool Accepts(Header candidate)
    {
        if (candidate.NamedWidth == 0)
        {
            return false;
        }

        var missing = candidate.Missing(requiredColumns).Length;
        var score = (requiredColumns.Count - missing, candidate.NamedWidth);
        if (score.CompareTo(nearestScore) > 0)
        {
            (nearest, nearestScore) = (candidate, score);
        }

        return missing == 0 && (isHeader?.Invoke(candidate) ?? true);
    }

    public BadInputException Failure()
    {
        var needed =
            $"The table needs a header row with {string.Join(", ", requiredColumns)}, in its first {Messages.Grouped(TableLimits.HeaderSearchLines)} lines.";
        if (nearest is null)
        {
            return new BadInputException($"{path} is empty. {needed}");
        }

        var missing = string.Join(" or ", nearest.Missing(requiredColumns).Select(name => $"'{name}'"));
        var found = string.Join(
            ", ",
            nearest.Names.Where(name => name.Length > 0).Take(NamesShown).Select(name => Messages.Quote(name))
        );
        return Messages.Error(path, nearest.Line, $"there is no column {missing}; found {found}. {needed}");
    }
}

using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Reads a table with a column for each component and a row for each cutset, in which 1 marks a member, and 0 or a
/// blank marks any other component. Columns that label the rows, or hold notes, are left out.
/// </summary>
internal static class IncidenceMatrix
{
    /// <summary>The end of any message about a file that may not have been meant as a matrix.</summary>
    public const string CutsetListAdvice = "If this is a cutset list, put each cutset in braces.";

    private const char NoBreakSpace = '\u00A0';

    /// <summary>The usual headings above row labels, in the form that <see cref="Header.Key"/> gives.</summary>
    private static readonly string[] LabelHeadings =
    [
        "",
        "#",
        "cutset",
        "cutsets",
        "minimalcutset",
        "mcs",
        "id",
        "label",
        "name",
        "no",
    ];

    /// <summary>The top event of the matrix in a file, or null if no row has a 0 or a 1.</summary>
    public static FaultEvent? Find(string path, List<string> warnings)
    {
        var header = MatrixHeaderFinder.Find(path);
        if (header is null)
        {
            return null;
        }

        // The file is read again, this time keeping the rows below the header.
        bool IsTheHeader(Header row) => row.Line == header.Line && row.Names.SequenceEqual(header.Names);
        var grid = TableFile.Find(path, new HeaderSearch(path, requiredColumns: [], IsTheHeader), warnings)!;
        var labelColumns = FindLabelColumns(path, grid, warnings);
        RequireColumnForEachComponent(path, header);

        List<FaultEvent> cutsets = [];
        for (var row = 0; row < grid.RowCount; row++)
        {
            cutsets.Add(ReadCutset(grid, row, labelColumns));
        }

        return CutsetList.TopEventOf(path, cutsets, warnings);
    }

    /// <summary>The columns that are no components. It warns of each whose heading might name a component.</summary>
    private static HashSet<int> FindLabelColumns(string path, Grid grid, List<string> warnings)
    {
        HashSet<int> labelColumns = [];
        foreach (var (column, heading) in grid.Header.Names.Index())
        {
            var hasLabelHeading = LabelHeadings.Contains(Header.Key(heading));
            var isLabelColumn = (column == 0 && hasLabelHeading) || HoldsOnlyText(grid, column);
            if (!isLabelColumn)
            {
                continue;
            }

            RequireNoMembers(grid, column);
            labelColumns.Add(column);
            if (!hasLabelHeading)
            {
                var cause = $"left out the column {Messages.Quote(heading)}, which holds text.";
                warnings.Add(Messages.At(path, grid.Header.Line, cause));
            }
        }

        return labelColumns;
    }

    /// <summary>A component may be named like a column of labels, as <c>MCS</c> or <c>NO</c> is.</summary>
    private static void RequireNoMembers(Grid grid, int column)
    {
        var heading = grid.Header.Names[column];
        var cells = Enumerable.Range(0, grid.RowCount).Select(row => grid[row, column].ToString()).ToList();
        var holdsOnlyBits = cells.TrueForAll(cell => cell.Length == 0 || MatrixCell.AsBit(cell) is not null);
        var hasMember = cells.Exists(cell => MatrixCell.AsBit(cell) == true);
        var isRowNumbers = cells is ["1"] or ["0", "1"];
        if (heading.Any(char.IsLetter) && holdsOnlyBits && hasMember && !isRowNumbers)
        {
            var cause =
                $"the column {Messages.Quote(heading)} may hold labels or be a component. "
                + "Remove it if it holds labels, or else move it to the right.";
            throw Messages.Error(grid.Path, grid.Header.Line, cause);
        }
    }

    /// <summary>Whether a column has some text, and nothing else but blanks.</summary>
    private static bool HoldsOnlyText(Grid grid, int column)
    {
        var hasText = false;
        for (var row = 0; row < grid.RowCount; row++)
        {
            var cell = grid[row, column];
            if (MatrixCell.IsText(cell))
            {
                hasText = true;
            }
            else if (!cell.IsEmpty)
            {
                return false;
            }
        }

        return hasText;
    }

    private static void RequireColumnForEachComponent(string path, Header header)
    {
        if (Header.Key(header.Names[0]) is "component" or "components")
        {
            throw Messages.Error(
                path,
                header.Line,
                "this table has a row for each component. "
                    + "A model needs a column for each component, and a row for each cutset."
            );
        }

        var names = header.Names.Where(name => name.Length > 0);
        foreach (var (name, count) in names.CountBy(name => name))
        {
            if (count > 1)
            {
                var cause = $"the header has {Messages.Quote(name)} twice. Give each component one column.";
                throw Messages.Error(path, header.Line, cause);
            }
        }
    }

    private static AtLeast ReadCutset(Grid grid, int row, HashSet<int> labelColumns)
    {
        var place = $"{grid.Path}, line {grid.Line(row)}";
        List<FaultEvent> members = [];
        for (var column = 0; column < grid.Width(row); column++)
        {
            var cell = grid[row, column];
            if (cell.IsEmpty || labelColumns.Contains(column))
            {
                continue;
            }

            var component = ComponentAbove(grid, column);
            if (component.Length == 0)
            {
                throw CellError(place, cell, "has no component above it");
            }

            var isMember = MatrixCell.AsBit(cell);
            if (isMember is null)
            {
                throw CellError(place, cell, $"under {Messages.Quote(component)} is not 0 or 1");
            }

            if (isMember.Value)
            {
                members.Add(new ComponentFailure(place, component));
            }
        }

        if (members.Count == 0)
        {
            throw new BadInputException(
                $"{place}: a row with no 1 means that the system always fails. Remove it, or mark its components."
            );
        }

        return AtLeast.All(place, members);
    }

    /// <summary>The name at the head of a column, which is empty if the header does not reach so far.</summary>
    private static string ComponentAbove(Grid grid, int column)
    {
        var headings = grid.Header.Names;
        return column < headings.Count ? headings[column].Replace(NoBreakSpace, ' ') : "";
    }

    private static BadInputException CellError(string place, ReadOnlySpan<char> cell, string cause) =>
        new($"{place}: {Messages.Quote(cell)} {cause}. Mend the incidence matrix. {CutsetListAdvice}");
}

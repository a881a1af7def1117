using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Reads a table with a column for each component and a row for each cutset, in which 1 marks a member.</summary>
internal static class IncidenceMatrix
{
    private const string ListAdvice = "If this is a cutset list, put each cutset in braces.";

    private static readonly string[] LabelHeaders =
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

    /// <summary>The matrix in the file, or null if no row has a 0 or a 1.</summary>
    public static FaultEvent? Find(string path, List<string> warnings)
    {
        if (FindHeader(path) is not { } header)
        {
            return null;
        }

        var grid = TableFile.Find(
            path,
            new HeaderSearch(path, [], row => row.Line == header.Line && row.Names.SequenceEqual(header.Names)),
            warnings
        )!;
        var rows = Enumerable.Range(0, grid.RowCount).ToList();
        bool HoldsText(int column) =>
            rows.Exists(row => !grid[row, column].IsEmpty)
            && rows.TrueForAll(row =>
                grid[row, column] is var cell
                && (cell.IsEmpty || (cell.Length > 1 && !NumberText.TryParseOption(cell.ToString(), out _)))
            );
        var labels = Enumerable
            .Range(0, header.Names.Count)
            .Where(column => HoldsText(column) || (column == 0 && LabelHeaders.Contains(Header.Key(header.Names[0]))))
            .ToHashSet();
        warnings.AddRange(
            labels
                .Where(column => !LabelHeaders.Contains(Header.Key(header.Names[column])))
                .Select(column =>
                    Messages.At(
                        path,
                        header.Line,
                        $"left out the column {Messages.Quote(header.Names[column])}, which holds text."
                    )
                )
        );
        RequireComponentNames(path, header);
        return CutsetList.Union(path, [.. rows.Select(row => Cutset(grid, row, labels))], warnings);
    }

    /// <summary>The header has no fixed names to know it by, so it is the row above the first row of data.</summary>
    private static Header? FindHeader(string path)
    {
        Header? above = null;
        Header? current = null;
        bool IsData(Header row)
        {
            if (row.Names[0] is ['#', _, ..] or ['/', '/', ..])
            {
                return false;
            }

            // Each line comes once for each separator, and the right one gives the most cells.
            (above, current) =
                row.Line != current?.Line
                    ? (current, row)
                    : (above, row.Names.Count > current.Names.Count ? row : current);
            return row.Names.Count > 1
                && row.Names.Any(cell => Bit(cell) is not null)
                && row.Names.All(cell => cell.Contains('{') == cell.Contains('}'));
        }

        return TableFile.Find(path, new HeaderSearch(path, [], IsData), []) is not { } data
            ? null
            : above
                ?? throw Messages.Error(
                    path,
                    data.Header.Line,
                    $"an incidence matrix needs a header above this row, with names other than 0 and 1. {ListAdvice}"
                );
    }

    private static void RequireComponentNames(string path, Header header)
    {
        if (Header.Key(header.Names[0]) is "component" or "components")
        {
            throw Messages.Error(
                path,
                header.Line,
                "this table has a row for each component. A model needs a column for each component, and a row for each cutset."
            );
        }

        if (
            header
                .Names.Where(name => name.Length > 0)
                .CountBy(name => name)
                .FirstOrDefault(name => name.Value > 1)
                .Key is
            { } repeated
        )
        {
            throw Messages.Error(
                path,
                header.Line,
                $"the header has {Messages.Quote(repeated)} twice. Give each component one column."
            );
        }
    }

    private static AtLeast Cutset(Grid grid, int row, HashSet<int> labels)
    {
        var place = $"{grid.Path}, line {grid.Line(row)}";
        List<FaultEvent> members = [];
        foreach (var column in Enumerable.Range(0, grid.Width(row)).Except(labels))
        {
            var cell = grid[row, column];
            var name = grid.Header.Names.ElementAtOrDefault(column)?.Replace('\u00A0', ' ') ?? "";
            if (!cell.IsEmpty && (name.Length == 0 || Bit(cell) is null))
            {
                var cause =
                    name.Length == 0 ? "has no component above it" : $"under {Messages.Quote(name)} is not 0 or 1";
                throw new BadInputException(
                    $"{place}: {Messages.Quote(cell)} {cause}. Mend the incidence matrix. {ListAdvice}"
                );
            }

            if (Bit(cell) == true)
            {
                members.Add(new ComponentFailure(place, name));
            }
        }

        return members.Count > 0
            ? AtLeast.All(place, members)
            : throw new BadInputException(
                $"{place}: a row with no 1 means that the system always fails. Remove it, or mark its components."
            );
    }

    // A number's format may add zeros or an exponent, while 01 is a name.
    private static bool? Bit(ReadOnlySpan<char> cell) =>
        cell switch
        {
            ['0' or '1'] => cell[0] == '1',
            ['0' or '1', '.' or ',' or 'e' or 'E', ..]
                when NumberText.TryParseOption(cell.ToString(), out var value) && value is 0 or 1 => value == 1,
            _ => null,
        };
}

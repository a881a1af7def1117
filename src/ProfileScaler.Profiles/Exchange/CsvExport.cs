using System.Globalization;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Writes a profile as a table, and reads back the columns that only an export has.</summary>
internal static class CsvExport
{
    private const string Share = "instrumented_share";
    private const string Presence = "deployed_share";
    private static readonly string[] OwnColumns = ["assembly", "method", "file", "line", "lines", Share, Presence];

    public static void Write(SegmentTable table, TextWriter writer)
    {
        (string Name, Func<SegmentRow, object?> Cell)[] all =
        [
            ("segment", row => row.Segment.Id),
            ("length", row => row.Segment.Length),
            ("count", row => row.Count),
            ("rate", row => row.Rate),
            ("max_rate", row => row.MaxRate),
            ("assembly", row => row.Segment.Assembly),
            ("method", row => row.Segment.Method),
            ("file", row => row.Segment.File),
            ("line", row => row.Segment.Line),
            ("lines", row => row.Segment.Lines.IsEmpty ? null : string.Join(' ', row.Segment.Lines)),
            (Share, row => row.Rate > 0 && row.Count / (double?)table.Demands / row.Rate is { } share ? share : 1.0),
            (Presence, row => row.Presence),
        ];
        var columns = Array.FindAll(all, column =>
            OwnColumns.Contains(column.Name) || table.Rows.Any(row => column.Cell(row) is not null)
        );
        writer.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        foreach (var row in table.Rows)
        {
            writer.WriteLine(string.Join(',', columns.Select(column => Format(column.Cell(row)))));
        }
    }

    /// <summary>In any other table, a column called <c>file</c> or <c>line</c> is the user's own.</summary>
    public static bool Wrote(Table table) => OwnColumns.All(table.Has);

    public static SegmentRow Restore(SegmentRow row, TableRow cells, long? demands)
    {
        string? Text(string column) => cells.IsBlank(column) ? null : FormulaGuard.Undo(cells.Text(column));
        int Line(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var line)
                ? line
                : throw cells.Error($"'{text}' is not a line number. Correct it.");
        var share = cells.Number(Share) is > 0 and <= 1 and var valid
            ? valid
            : throw cells.Error($"{Share} must be above 0 and at most 1. Correct it.");
        var presence = cells.Number(Presence) is <= 1 and var deployed
            ? deployed
            : throw cells.Error($"{Presence} must be at most 1. Correct it.");
        var segment = row.Segment with
        {
            Assembly = Text("assembly"),
            Method = Text("method"),
            File = Text("file"),
            Line = Text("line") is { } first ? Line(first) : null,
            Lines = [.. (Text("lines") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Line)],
        };

        // Test evidence is spread over all the demands, so without T the stored rate would overstate it.
        return share < 1 && demands is null
            ? throw cells.Error(
                "this code was instrumented for only some demands, so T is needed. Give it with --demands, --test-demands or --field-demands."
            )
            : row with
            {
                Segment = segment,
                Rate = row.Count is null ? row.Rate : row.Rate / share,
                Presence = presence,
            };
    }

    private static string? Format(object? cell) =>
        cell is string text
            ? $"\"{FormulaGuard.Defuse(string.Concat(text.Select(Printable))).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : Convert.ToString(cell, CultureInfo.InvariantCulture);

    private static char Printable(char character) =>
        character < ' ' && !char.IsWhiteSpace(character) ? '\uFFFD' : character;
}

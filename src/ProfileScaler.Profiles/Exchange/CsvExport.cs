using System.Globalization;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Writes a profile as a CSV table, and reads back the columns that only such an export has. See
/// docs/reference/tables.md.
/// </summary>
internal static class CsvExport
{
    /// <summary>The column for the share of all the demands that a row's rate rests on.</summary>
    public const string InstrumentedShare = "instrumented_share";

    /// <summary>The column for <see cref="SegmentRow.Presence"/>.</summary>
    private const string DeployedShare = "deployed_share";

    private const char ReplacementCharacter = '\uFFFD';

    // These are written even when empty, since together they mark a table as an export.
    private static readonly string[] ExportColumns =
    [
        "assembly",
        "method",
        "file",
        "line",
        "lines",
        InstrumentedShare,
        DeployedShare,
    ];

    public static void Write(SegmentTable table, TextWriter writer)
    {
        var hasReach = table.HasReach;
        Column[] allColumns =
        [
            new("segment", row => row.Segment.Id),
            new("length", row => row.Segment.Length),
            new("count", row => row.Count),
            new("rate", row => row.Rate),
            new("max_rate", row => row.MaxRate),
            new("assembly", row => row.Segment.Assembly),
            new("method", row => row.Segment.Method),
            new("file", row => row.Segment.File),
            new("line", row => row.Segment.Line),
            new("lines", row => row.Segment.Lines.IsEmpty ? null : string.Join(' ', row.Segment.Lines)),
            new(InstrumentedShare, row => InstrumentedShareOf(row, table.Demands)),
            new(DeployedShare, row => row.Presence),
            // The notes come last, so that a script which takes the columns by position is not disturbed.
            new(NoteColumns.Demands, _ => table.Demands),
            new(NoteColumns.Failures, _ => table.Failures > 0 ? table.Failures : null),
            new(NoteColumns.Incomplete, _ => OneOrBlank(table.Notes.Incomplete)),
            new(NoteColumns.CountedTwice, _ => OneOrBlank(table.Notes.CountsTwice)),
            new(NoteColumns.LengthEstimated, row => table.Notes.LengthsEstimated ? EstimatedFlag(row) : null),
            new(ReachColumns.Reach, row => hasReach ? ReachCell(row, table) : null),
            new(ReachColumns.Share, row => hasReach && row.Reach is not null ? row.ReachShare : null),
            new(ReachColumns.Sample, _ => hasReach && table.ReachBasis!.IsSample ? table.ReachDemands : null),
        ];
        bool HasValues(Column column) => table.Rows.Any(row => column.Cell(row) is not null);
        var columns = Array.FindAll(allColumns, column => ExportColumns.Contains(column.Name) || HasValues(column));

        writer.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        foreach (var row in table.Rows)
        {
            var cells = columns.Select(column => Format(column.Cell(row)));
            writer.WriteLine(string.Join(',', cells));
        }
    }

    /// <summary>
    /// Whether the table has all the columns of an export. In any other table, a column called <c>file</c> or
    /// <c>line</c> is the user's own, and is not read.
    /// </summary>
    public static bool IsExport(Table table) => ExportColumns.All(table.Has);

    /// <summary>Completes a row that was read as from any table, with the columns that only an export has.</summary>
    public static SegmentRow RestoreExportColumns(SegmentRow row, TableRow cells, long? demands)
    {
        var instrumentedShare = cells.Number(InstrumentedShare);
        if (instrumentedShare is not (> 0 and <= 1))
        {
            throw cells.Error($"{InstrumentedShare} must be above 0 and at most 1. Correct it.");
        }

        var deployedShare = cells.Number(DeployedShare);
        if (deployedShare > 1)
        {
            throw cells.Error($"{DeployedShare} must be at most 1. Correct it.");
        }

        var segment = RestoreLocation(row.Segment, cells);

        // Test evidence is spread over all the demands, so without their number the stored rate would overstate it.
        if (instrumentedShare < 1 && demands is null)
        {
            throw cells.Error(
                "this code was instrumented for only some demands, so T is needed. "
                    + "Give it with --demands, --test-demands or --field-demands."
            );
        }

        // A rate that came from a count was divided by all the demands, though the count covers only a share of them.
        var rate = row.Count is null ? row.Rate : row.Rate / instrumentedShare;
        return row with { Segment = segment, Rate = rate, Presence = deployedShare };
    }

    // Where samples at different rates were added, a row's reach is rounded up and the sample's size down.
    private static object? ReachCell(SegmentRow row, SegmentTable table)
    {
        if (row.Reach is null)
        {
            return row.ReachShare;
        }

        return table.ReachBasis is { IsSample: true, Demands: long size } ? Math.Min(row.Reach.Value, size) : row.Reach;
    }

    private static int? OneOrBlank(bool isSo) => isSo ? 1 : null;

    private static int EstimatedFlag(SegmentRow row) => row.Segment.LengthEstimated ? 1 : 0;

    // A rate is a count per instrumented demand, so the count per demand of any kind is this share of the rate.
    private static double InstrumentedShareOf(SegmentRow row, long? demands)
    {
        var rateOverAllDemands = row.Count / (double?)demands;
        if (rateOverAllDemands is not null && row.Rate > 0)
        {
            return rateOverAllDemands.Value / row.Rate.Value;
        }

        return 1;
    }

    private static SegmentInfo RestoreLocation(SegmentInfo segment, TableRow cells)
    {
        var firstLine = TextOrNull(cells, "line");
        var lineList = TextOrNull(cells, "lines") ?? "";
        var lines = lineList.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return segment with
        {
            Assembly = TextOrNull(cells, "assembly"),
            Method = TextOrNull(cells, "method"),
            File = TextOrNull(cells, "file"),
            Line = firstLine is null ? null : ParseLine(firstLine, cells),
            Lines = [.. lines.Select(line => ParseLine(line, cells))],
        };
    }

    private static string? TextOrNull(TableRow cells, string column) =>
        cells.IsBlank(column) ? null : FormulaGuard.Undo(cells.Text(column));

    private static int ParseLine(string text, TableRow cells)
    {
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var line))
        {
            throw cells.Error($"'{text}' is not a line number. Correct it.");
        }

        return line;
    }

    private static string? Format(object? cell)
    {
        if (cell is not string text)
        {
            return Convert.ToString(cell, CultureInfo.InvariantCulture);
        }

        var printable = string.Concat(text.Select(Printable));
        var guarded = FormulaGuard.Defuse(printable);
        var escaped = guarded.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    private static char Printable(char character)
    {
        var isControl = character < ' ' && !char.IsWhiteSpace(character);
        return isControl ? ReplacementCharacter : character;
    }

    /// <summary>A column's heading, and how to get its value from a row. A null value leaves the cell empty.</summary>
    private sealed record Column(string Name, Func<SegmentRow, object?> Cell);
}

using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>The forms in which other tools read a profile.</summary>
public enum ExportFormat
{
    /// <summary>A table with a row for each segment.</summary>
    Csv,

    /// <summary>Hits for each line, as XML.</summary>
    Cobertura,

    /// <summary>Hits for each line, as a tracefile.</summary>
    Lcov,

    /// <summary>A long table that a query engine can add to others.</summary>
    Parquet,
}

/// <summary>Writes a profile for other tools.</summary>
public static class ProfileExport
{
    /// <summary>Reads anything that serves as a profile, and writes it in another format, whole or not at all.</summary>
    /// <exception cref="BadInputException">The source cannot be read, or lacks what the format needs.</exception>
    public static void Export(string source, ExportFormat format, string destination, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        OutputFile.RequireWritable(destination);
        if (File.Exists(source) && Path.GetFullPath(source) == Path.GetFullPath(destination))
        {
            throw new BadInputException($"The export would replace {source} itself. Name another file to write.");
        }

        if (format == ExportFormat.Parquet)
        {
            var profile = ProfileReader.ReadCounts(source, options, new MapCache());
            var rows = FleetTable.Of(options.Demands is { } demands ? profile.WithDemands(demands) : profile);
            OutputFile.Write(destination, stream => ParquetFile.Write(rows, stream));
            return;
        }

        var table = SegmentTable.Read(source, options);
        if (table.Failures > 0 || !table.Complete)
        {
            options.Warn?.Invoke(
                $"{source} records failures or is incomplete, which this format cannot say. Take bounds from the profile, not from the export."
            );
        }

        OutputFile.Write(destination, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(), leaveOpen: true) { NewLine = "\n" };
            Action write = format switch
            {
                ExportFormat.Lcov => () => LcovExport.Write(Lines(table, options.Warn), writer),
                ExportFormat.Cobertura => () => CoberturaExport.Write(Lines(table, options.Warn), writer),
                _ => () => CsvExport.Write(table, writer),
            };
            write();
        });
    }

    private static List<LineHits> Lines(SegmentTable table, Action<string>? warn)
    {
        var lines = LineHits.Of(table);
        if (lines.Count == 0 || table.Rows.Any(row => row.Count is null))
        {
            throw new BadInputException(
                $"{table.Name} has no counts for source lines. Record a build that has its PDB, or export as CSV."
            );
        }

        if (
            table
                .Rows.Select(row => row.Segment)
                .Where(segment => segment.LengthEstimated)
                .Select(segment => segment.Assembly ?? segment.Id)
                .Distinct()
                .ToList()
            is [_, ..] unplaced
        )
        {
            warn?.Invoke($"Left out, for want of a PDB: {Wording.List(unplaced)}.");
        }

        return lines.ConvertAll(line =>
            line with
            {
                File = Printable(line.File),
                Method = Printable(line.Method),
                Assembly = line.Assembly is { } name ? Printable(name) : null,
            }
        );
    }

    // A line break would start a new lcov record, and XML has no way to write the others.
    private static string Printable(string name) =>
        string.Concat(
            name.EnumerateRunes()
                .Select(rune =>
                    Rune.IsControl(rune) || rune.Value is 0x2028 or 0x2029 or 0xFFFE or 0xFFFF
                        ? Rune.ReplacementChar
                        : rune
                )
        );
}

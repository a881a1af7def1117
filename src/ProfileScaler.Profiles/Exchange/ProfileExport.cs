using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Selection;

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
    private const int LineSeparator = 0x2028;
    private const int ParagraphSeparator = 0x2029;
    private const int FirstNonCharacter = 0xFFFE;
    private const int SecondNonCharacter = 0xFFFF;

    /// <summary>
    /// Reads anything that serves as a profile, and writes it in another format, whole or not at all.
    /// </summary>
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
            ExportParquet(source, destination, options);
        }
        else
        {
            ExportText(source, format, destination, options);
        }
    }

    private static void ExportParquet(string source, string destination, ReadOptions options)
    {
        if (options.Scope is { IsEmpty: false })
        {
            throw new BadInputException(
                "A Parquet export holds the whole recording, so it takes no --include or --exclude. "
                    + "Give them to the command that analyses it, or export as CSV."
            );
        }

        var (_, profile, ownDemands) = ProfileReader.ReadCounts(source, options, new MapCache());
        WarnOf(Doubt.Against(source, ProfileNotes.Of(profile)), options);
        var replaced = Doubt.OfReplacedDemands(source, ownDemands, options.Demands);
        if (replaced is not null)
        {
            options.Warn?.Invoke(replaced.Warning);
        }

        if (options.Demands is not null)
        {
            profile = profile.WithDemands(options.Demands.Value);
        }

        var rows = FleetTable.Of(profile);
        OutputFile.Write(destination, stream => ParquetFile.Write(rows, stream));
    }

    private static void ExportText(string source, ExportFormat format, string destination, ReadOptions options)
    {
        var table = SegmentTable.Read(source, options);
        WarnOf(Doubt.Against(source, table.Notes), options);
        if (table.NarrowedBy is not null)
        {
            options.Scope!.RequireAllMatched(Narrowing.AssembliesOf(table));
            WarnOf([Doubt.OfNarrowed(table)], options);
            table = table with { Rows = [.. table.RowsInScope], RowsFollowRecording = false };
        }

        OutputFile.Write(destination, stream => WriteText(table, format, stream, options.Warn));
    }

    private static void WarnOf(List<Doubt> doubts, ReadOptions options)
    {
        foreach (var doubt in doubts)
        {
            options.Warn?.Invoke(doubt.Warning);
        }
    }

    private static void WriteText(SegmentTable table, ExportFormat format, Stream stream, Action<string>? warn)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(), leaveOpen: true) { NewLine = "\n" };
        if (format is not (ExportFormat.Lcov or ExportFormat.Cobertura))
        {
            CsvExport.Write(table, writer);
            return;
        }

        var lines = LinesToExport(table, warn);
        var notes = CoverageNotes.Write(table, lines);
        if (format == ExportFormat.Lcov)
        {
            LcovExport.Write(lines, notes, writer);
        }
        else
        {
            CoberturaExport.Write(lines, notes, writer);
        }
    }

    private static List<LineHits> LinesToExport(SegmentTable table, Action<string>? warn)
    {
        var lines = LineHits.Of(table);
        if (lines.Count == 0 || table.Rows.Any(row => row.Count is null))
        {
            throw new BadInputException(
                $"{table.Name} has no counts for source lines. Record a build that has its PDB, or export as CSV."
            );
        }

        // A length is estimated only where there was no PDB, and such code has no source lines.
        var segments = table.Rows.Select(row => row.Segment);
        var withoutPdb = segments.Where(segment => segment.LengthEstimated && segment.File is null);
        var leftOut = withoutPdb.Select(segment => segment.Assembly ?? segment.Id).Distinct().ToList();
        if (leftOut.Count > 0)
        {
            warn?.Invoke($"Left out, for want of a PDB: {Wording.List(leftOut)}.");
        }

        return lines.ConvertAll(WithPrintableNames);
    }

    private static LineHits WithPrintableNames(LineHits line) =>
        line with
        {
            File = Printable(line.File),
            Method = Printable(line.Method),
            Assembly = line.Assembly is null ? null : Printable(line.Assembly),
        };

    private static string Printable(string name)
    {
        var runes = name.EnumerateRunes().Select(rune => IsUnprintable(rune) ? Rune.ReplacementChar : rune);
        return string.Concat(runes);
    }

    // A line break would start a new lcov record, and XML cannot hold most control characters or the non-characters.
    private static bool IsUnprintable(Rune rune) =>
        Rune.IsControl(rune)
        || rune.Value is LineSeparator or ParagraphSeparator or FirstNonCharacter or SecondNonCharacter;
}

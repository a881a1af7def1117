using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Exchange;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Reads any kind of file that serves as a profile, telling the kinds apart by content first and name second.
/// A <em>recording</em> (a <c>.psprof</c> file or a Parquet export) has its own number of demands and its own maps.
/// A coverage report or a table has no maps, and a number of demands only if it is an export.
/// </summary>
internal static class ProfileReader
{
    // Parquet's magic is followed by the first field of a Thrift header. That byte tells a Parquet file from a table
    // whose first cell starts with the same letters.
    private const byte FirstThriftField = 0x15;
    private static readonly byte[] ParquetStart = [.. "PAR1"u8, FirstThriftField];

    /// <summary>Reads a file of any kind as rows for analysis.</summary>
    public static SegmentTable ReadTable(string path, ReadOptions options)
    {
        var table = IsRecording(path) ? ReadRecordedRows(path, options) : ReadText(path, options);
        var replaced = Doubt.OfReplacedDemands(path, table.Notes.Demands, table.Demands);
        if (replaced is null)
        {
            return table;
        }

        // The reach was counted in another kind of demand.
        options.Warn?.Invoke(replaced.Warning);
        var rows = table.Rows.Select(row => row with { Reach = null, ReachShare = null });
        return table with { Rows = [.. rows], ReachBasis = null };
    }

    /// <summary>
    /// Reads a file of any kind as counts that are to be added to others. The demands in the options are those of the
    /// whole sum, so a file with no number of its own stands for one demand until the caller applies them.
    /// </summary>
    public static MergeInput ReadCounts(string path, ReadOptions options, MapCache maps)
    {
        if (IsRecording(path))
        {
            var recording = ReadRecording(path, maps);
            return new MergeInput(path, recording, recording.Demands);
        }

        var table = ReadText(path, options);
        table.RequireDemands("for the profile to be written, as one total for all the files", "--demands");
        var imported = table.Notes.ApplyTo(ImportedCounts.Of(table));
        return new MergeInput(path, FileStretch.AddIfNone(imported, path), table.Notes.Demands ?? 0);
    }

    /// <summary>Reads a <c>.psprof</c> file or a Parquet export.</summary>
    public static Profile ReadRecording(string path, MapCache maps)
    {
        var profile = IsParquet(path)
            ? FleetTable.ToProfile(ParquetFile.Read(path), path, maps)
            : ProfileFile.Read(path, maps);
        return FileStretch.AddIfNone(profile, path);
    }

    /// <summary>Whether the file is a Parquet export, or is a <c>.psprof</c> file by its content or name.</summary>
    /// <exception cref="BadInputException">It is a counter file, which must be collected first.</exception>
    public static bool IsRecording(string path)
    {
        var start = Encoding.Latin1.GetString(InputFile.ReadStart(path, ProfileFile.Magic.Length));
        if (start == CounterFile.Magic)
        {
            throw new BadInputException(
                $"{path} is a counter file. Make a profile of its folder with 'profilescaler collect'."
            );
        }

        return start == ProfileFile.Magic
            || IsParquet(path)
            || path.EndsWith(ProfileFile.Extension, StringComparison.OrdinalIgnoreCase);
    }

    private static SegmentTable ReadText(string path, ReadOptions options) =>
        CoverageReport.ReadIfOne(path, options) ?? TableFormat.Read(path, options);

    private static SegmentTable ReadRecordedRows(string path, ReadOptions options)
    {
        var asStored = ReadRecording(path, new MapCache());
        var profile = options.Demands is null ? asStored : asStored.WithDemands(options.Demands.Value);
        var table = SegmentTable.Of(profile, path) with { Notes = ProfileNotes.Of(asStored) };
        return ImportedCounts.WithMaxRates(table);
    }

    private static bool IsParquet(string path) =>
        InputFile.ReadStart(path, ParquetStart.Length).SequenceEqual(ParquetStart);
}

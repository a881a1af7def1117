using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Exchange;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Reads any kind of file that serves as a profile, telling the kinds apart by content first and name second.
/// A <em>recording</em> (a <c>.psprof</c> file or a Parquet export) has its own number of demands and its own maps.
/// A coverage report or a table has neither.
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
        if (!IsRecording(path))
        {
            var coverage = CoverageReport.ReadIfOne(path, options);
            if (coverage is not null)
            {
                return coverage;
            }

            return TableFormat.Read(path, options);
        }

        var profile = ReadRecording(path, new MapCache());
        if (options.Demands is not null)
        {
            profile = profile.WithDemands(options.Demands.Value);
        }

        return ImportedCounts.WithMaxRates(SegmentTable.Of(profile, path));
    }

    /// <summary>
    /// Reads a file of any kind as counts that are to be added to others. The demands in the options are those of the
    /// whole sum, so a table or coverage report stands for one demand until the caller applies them.
    /// </summary>
    public static Profile ReadCounts(string path, ReadOptions options, MapCache maps)
    {
        if (IsRecording(path))
        {
            return ReadRecording(path, maps);
        }

        var table = ReadTable(path, options);
        table.RequireDemands("for the profile to be written, as one total for all the files", "--demands");
        return ImportedCounts.Of(table);
    }

    /// <summary>Reads a <c>.psprof</c> file or a Parquet export.</summary>
    public static Profile ReadRecording(string path, MapCache maps)
    {
        if (IsParquet(path))
        {
            var rows = ParquetFile.Read(path);
            return FleetTable.ToProfile(rows, path, maps);
        }

        return ProfileFile.Read(path, maps);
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

    private static bool IsParquet(string path) =>
        InputFile.ReadStart(path, ParquetStart.Length).SequenceEqual(ParquetStart);
}

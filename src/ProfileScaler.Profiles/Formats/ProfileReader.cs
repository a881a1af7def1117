using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Exchange;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Tells the kinds of file that serve as a profile apart, by content first and name second.</summary>
internal static class ProfileReader
{
    public static SegmentTable ReadTable(string path, ReadOptions options)
    {
        if (!IsRecording(path))
        {
            return CoverageReport.ReadIfOne(path, options) ?? TableFormat.Read(path, options);
        }

        var profile = ReadRecording(path, new MapCache());
        return ImportedCounts.WithMaxRates(
            SegmentTable.Of(options.Demands is { } demands ? profile.WithDemands(demands) : profile, path)
        );
    }

    /// <summary>Reads counts that are to be added to others. A table stands for one demand until the total is given its own.</summary>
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

    /// <summary>Reads a file that has its own T.</summary>
    public static Profile ReadRecording(string path, MapCache maps) =>
        IsParquet(path) ? FleetTable.ToProfile(ParquetFile.Read(path), path, maps) : ProfileFile.Read(path, maps);

    public static bool IsRecording(string path)
    {
        var start = Encoding.Latin1.GetString(InputFile.ReadStart(path, ProfileFile.Magic.Length));
        return start == CounterFile.Magic
            ? throw new BadInputException(
                $"{path} is a counter file. Make a profile of its folder with 'profilescaler collect'."
            )
            : start == ProfileFile.Magic
                || IsParquet(path)
                || path.EndsWith(ProfileFile.Extension, StringComparison.OrdinalIgnoreCase);
    }

    // The magic is followed by a Thrift field, which tells it from a table whose first cell starts with the same letters.
    private static bool IsParquet(string path) =>
        InputFile.ReadStart(path, 5) is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15];
}

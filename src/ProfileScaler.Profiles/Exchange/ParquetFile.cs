using Parquet;
using Parquet.Serialization;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>The only code that names Parquet.Net, so that the library is loaded only for a Parquet file.</summary>
internal static class ParquetFile
{
    private const long LargestUnpackedBytes = 4L << 30;

    public static void Write(List<FleetRow> rows, Stream stream) =>
        Task.Run(() => ParquetSerializer.SerializeAsync(rows, stream)).GetAwaiter().GetResult();

    public static IList<FleetRow> Read(string path, int mostRows = TableLimits.Rows)
    {
        using var stream = new MemoryStream(InputFile.ReadAllBytes(path));
        try
        {
            Task.Run(() => RequireWithinLimits(stream, path, mostRows)).GetAwaiter().GetResult();
            stream.Position = 0;
            return Task.Run(() => ParquetSerializer.DeserializeAsync<FleetRow>(stream)).GetAwaiter().GetResult().Data;
        }
        catch (Exception cause) when (cause is not BadInputException)
        {
            // The library has no exception of its own for a damaged file, and throws whatever its decoder met.
            throw new BadInputException(
                $"Cannot read {path}: it is damaged, or its columns are not those of an export ({cause.Message.TrimEnd('.')}). Export or sum it again.",
                cause
            );
        }
    }

    private static async Task RequireWithinLimits(Stream stream, string path, int mostRows)
    {
        await using var reader = await ParquetReader.CreateAsync(stream, leaveStreamOpen: true);
        var groups = reader.Metadata!.RowGroups;
        if (
            groups.Sum(group => group.NumRows) > mostRows
            || groups.Sum(group => group.TotalByteSize) > LargestUnpackedBytes
        )
        {
            throw new BadInputException(
                $"{path} is over the limit of {mostRows} rows, or {LargestUnpackedBytes >> 20} MB unpacked. Sum its rows by segment first."
            );
        }
    }
}

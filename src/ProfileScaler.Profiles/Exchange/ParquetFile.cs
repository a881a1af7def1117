using Parquet;
using Parquet.Serialization;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Reads and writes the rows of a <see cref="FleetTable"/> as Parquet. This is the only code that names Parquet.Net, so
/// that the library is loaded only for a Parquet file.
/// </summary>
internal static class ParquetFile
{
    private const long LargestUnpackedMegabytes = 4096;
    private const long LargestUnpackedBytes = LargestUnpackedMegabytes * TableLimits.Megabyte;

    public static void Write(List<FleetRow> rows, Stream stream) =>
        RunToEnd(() => ParquetSerializer.SerializeAsync(rows, stream));

    public static IList<FleetRow> Read(string path, int mostRows = TableLimits.Rows)
    {
        using var stream = new MemoryStream(InputFile.ReadAllBytes(path));
        try
        {
            RunToEnd(() => RequireWithinLimits(stream, path, mostRows));
            stream.Position = 0;
            var result = RunToEnd(() => ParquetSerializer.DeserializeAsync<FleetRow>(stream));
            return result.Data;
        }
        catch (Exception cause) when (cause is not BadInputException)
        {
            // The library has no exception of its own for a damaged file, and throws whatever its decoder met.
            throw new BadInputException(
                $"Cannot read {path}: it is damaged, or its columns are not those of an export "
                    + $"({cause.Message.TrimEnd('.')}). Export or sum it again.",
                cause
            );
        }
    }

    // The library is asynchronous only. It runs on the thread pool, so that waiting for it cannot deadlock a caller
    // that has a synchronisation context.
    private static void RunToEnd(Func<Task> work) => Task.Run(work).GetAwaiter().GetResult();

    private static T RunToEnd<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    // A small file can unpack to a huge one, so the sizes that it declares are checked before any row is read.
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
                $"{path} is over the limit of {mostRows} rows, or {LargestUnpackedMegabytes} MB unpacked. "
                    + "Sum its rows by segment first."
            );
        }
    }
}

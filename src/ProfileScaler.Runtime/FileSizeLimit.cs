using System.Globalization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>
/// A write past <c>ulimit -f</c> does not fail: it ends the process with SIGXFSZ. Linux tells the limit beforehand, so
/// that the recorder can keep below it.
/// </summary>
internal static class FileSizeLimit
{
    private const string LimitsFile = "/proc/self/limits";
    private const string Row = "Max file size";

    /// <exception cref="IOException">The snapshot's file would pass the limit.</exception>
    public static void RequireRoomFor(ProcessSnapshot snapshot)
    {
        var limit = Read();
        if (limit is null)
        {
            return;
        }

        using var trial = new MemoryStream();
        CounterFile.Write(trial, snapshot);
        if (trial.Length > limit)
        {
            throw new IOException("The counter file would pass this process's limit on file size (ulimit -f).");
        }
    }

    /// <summary>The limit in bytes, or null if there is none or it is not known.</summary>
    private static long? Read()
    {
        if (!File.Exists(LimitsFile))
        {
            return null;
        }

        var row = Array.Find(File.ReadAllLines(LimitsFile), line => line.StartsWith(Row, StringComparison.Ordinal));
        var softLimit = row?.Substring(Row.Length).TrimStart().Split(' ')[0];
        return long.TryParse(softLimit, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes) ? bytes : null;
    }
}

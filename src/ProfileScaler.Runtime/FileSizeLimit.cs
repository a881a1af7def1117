using System.Globalization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>A write past <c>ulimit -f</c> does not fail: it ends the process with SIGXFSZ. Linux tells the limit beforehand.</summary>
internal static class FileSizeLimit
{
    private const string LimitsFile = "/proc/self/limits";
    private const string Row = "Max file size";

    /// <exception cref="IOException">The snapshot's file would pass the limit.</exception>
    public static void RequireRoomFor(ProcessSnapshot snapshot)
    {
        if (Read() is not { } limit)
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

    private static long? Read()
    {
        var row = File.Exists(LimitsFile)
            ? Array.Find(File.ReadAllLines(LimitsFile), line => line.StartsWith(Row, StringComparison.Ordinal))
            : null;
        var softLimit = row?.Substring(Row.Length).TrimStart().Split(' ')[0];
        return long.TryParse(softLimit, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes) ? bytes : null;
    }
}

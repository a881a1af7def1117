using System.Diagnostics;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>A variant that has been started and warmed up, and can be measured again and again.</summary>
internal sealed class Session(Func<IEnumerable<Sample>> measure, Process? process = null) : IDisposable
{
    public IEnumerable<Sample> Measure() => measure();

    public static Process Start(Variant variant, params string[] arguments)
    {
        ProcessStartInfo start = variant.StartInfo(arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        return Process.Start(start)!;
    }

    /// <summary>The program's next line. A tool that wraps it prints lines of its own as well.</summary>
    public static string Await(Process process, string start)
    {
        while (process.StandardOutput.ReadLine() is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                return line;
            }
        }

        throw new ToolFailedException(
            $"{string.Join(' ', process.StartInfo.ArgumentList)} ended without printing '{start}'."
        );
    }

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit();
        process?.Dispose();
    }
}

using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace ProfileScaler.Tools;

/// <summary>Runs other programs to their end. Any exit code but 0 throws <see cref="ToolFailedException"/>.</summary>
public static class ChildProcess
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Returns the program's standard output. Its standard error is shown only if it fails.</summary>
    public static string Run(string program, params IEnumerable<string> arguments) =>
        Measure(program, arguments).Output;

    /// <summary>Like <see cref="Run"/>, with the time and the peak memory, which is read every few milliseconds.</summary>
    public static Measurement Measure(string program, params IEnumerable<string> arguments) =>
        Measure(new ProcessStartInfo(program, arguments));

    /// <inheritdoc cref="Measure(string, IEnumerable{string})"/>
    public static Measurement Measure(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(20)))
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        RequireSuccess(process, string.IsNullOrWhiteSpace(errors.Result) ? output.Result : errors.Result);
        return new Measurement(output.Result, seconds, peakBytes / (double)(1 << 20));
    }

    /// <summary>Lets the program write straight to this process's terminal.</summary>
    public static void Show(string program, params IEnumerable<string> arguments)
    {
        using Process process = Process.Start(program, arguments);
        RequireSuccess(process, details: "");
    }

    /// <summary>Reads a program's JSON output into a record, every parameter of which must be there.</summary>
    public static T ParseJson<T>(string output) =>
        JsonSerializer.Deserialize<T>(output, Json)
        ?? throw new ToolFailedException("A program printed null in place of its result.");

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It ended between the two questions.
            return 0;
        }
    }

    private static void RequireSuccess(Process process, string details)
    {
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            string command = string.Join(' ', [process.StartInfo.FileName, .. process.StartInfo.ArgumentList]);
            throw new ToolFailedException(
                $"Exit code {process.ExitCode} from: {command}{Environment.NewLine}{details}".TrimEnd()
            );
        }
    }
}

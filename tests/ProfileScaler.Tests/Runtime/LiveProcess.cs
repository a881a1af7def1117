using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

/// <summary>A child process that a test talks to while it runs.</summary>
internal sealed class LiveProcess : IDisposable
{
    public const string Often = "0.02";
    public const string Never = "86400";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;

    public LiveProcess(ProcessStartInfo command, string counters, string interval)
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = command.RedirectStandardError = true;
        command.Environment[CounterFolder.Variable] = counters;
        command.Environment["PROFILESCALER_INTERVAL"] = interval;
        process = Process.Start(command)!;
    }

    public string Id => $"{process.Id}";

    public static void Until(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            Assert.True(clock.Elapsed < Patience, "What the test waited for did not happen.");
        }
    }

    public static void UntilCounted(string counters, long demands) =>
        Until(() =>
            Directory.Exists(counters) && CounterFolder.Sum(counters, new MapCache(), warn: null)?.Demands == demands
        );

    public static void Signal(string signal, params string[] ids)
    {
        SkipUnlessDelivered(signal);
        Outcome.Of(new("sh", ["-c", $"kill -{signal} {string.Join(' ', ids)}"])).Succeeded();
    }

    public static void SkipUnlessDelivered(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        Assert.SkipWhen(
            signal is "INT" or "HUP" && Outcome.Of(new("sh", ["-c", $"kill -{signal} $$"])).ExitCode == 0,
            $"SIG{signal} is ignored here, as it is in a shell's background job or under nohup."
        );
    }

    public string? Ask(string command)
    {
        process.StandardInput.WriteLine(command);
        return ReadLine();
    }

    public string? ReadLine() => process.StandardOutput.ReadLineAsync().WaitAsync(Patience).Result;

    public string? ReadErrorLine() => process.StandardError.ReadLineAsync().WaitAsync(Patience).Result;

    public void CloseInput() => process.StandardInput.Close();

    public Outcome Ended()
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        Assert.True(process.WaitForExit(Patience), "The process did not end.");
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using Meter;

/// <summary>What the tests of every framework do to pass or fail on cue.</summary>
internal static class Script
{
    private static readonly ConcurrentDictionary<string, bool> Tried = [];
    private static readonly Barrier Pair = new(2);

    private static bool HasProbes =>
        typeof(Gauge).GetMethod(nameof(Gauge.Read)).GetMethodBody().GetILAsByteArray().Length > 2;

    /// <summary>Fails the first attempt in each process, and reads once in the next.</summary>
    public static void FailFirstAttempt(string test)
    {
        if (Tried.TryAdd(test, true))
        {
            Gauge.Doubt();
            throw new InvalidOperationException("The first attempt fails.");
        }

        Gauge.Read();
    }

    public static void FailWithCounters()
    {
        Gauge.Doubt();
        if (HasProbes)
        {
            throw new InvalidOperationException("The IL has changed.");
        }
    }

    /// <summary>Leaves a file for each run of a test, in any process, and returns how many there have been.</summary>
    public static int NoteRun(string test)
    {
        var folder = Directory.CreateDirectory(Path.Combine(Environment.GetEnvironmentVariable("SUITE_RUNS"), test));
        File.WriteAllText(Path.Combine(folder.FullName, Guid.NewGuid().ToString("N")), "");
        return folder.GetFiles().Length;
    }

    public static void InChildProcess(string gauge)
    {
        using var child = Process.Start("dotnet", [typeof(Gauge).Assembly.Location, gauge]);
        child.WaitForExit();
    }

    /// <summary>Fails unless a test of another project is running at the same time.</summary>
    public static void MeetOtherProject()
    {
        NoteRun("Meeting");
        var folder = Path.Combine(Environment.GetEnvironmentVariable("SUITE_RUNS"), "Meeting");
        if (!SpinWait.SpinUntil(() => Directory.GetFiles(folder).Length >= 2, TimeSpan.FromMinutes(1)))
        {
            throw new TimeoutException("No other project came.");
        }
    }

    /// <summary>Makes two tests overlap, if the runner lets them.</summary>
    public static void MeetOtherTest() => Pair.SignalAndWait(TimeSpan.FromMilliseconds(300));
}

using System.Diagnostics;
using ProfileScaler.Input;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles;

/// <summary>Runs a command once for each file. Each run is one demand, which is named after its file.</summary>
/// <param name="words">The program and its arguments, in which <see cref="Placeholder"/> stands for the file.</param>
internal sealed class RunForEachFile(IReadOnlyList<string> words)
{
    public const string Placeholder = "{}";

    /// <summary>If this many runs at the start count nothing, the command is taken to be wrong.</summary>
    private const int MostEmptyRunsAtStart = 5;

    private readonly MapCache maps = new();
    private readonly ProfileSum sum = new();
    private readonly List<string> emptyRuns = [];
    private readonly List<string> failedRuns = [];
    private long demands;
    private long runsWithOtherThanOneCall;
    private int exitCode;

    public Action<string>? Warn { get; init; }

    /// <summary>Told of each file before its run, with its position from 1.</summary>
    public Action<int, string>? Progress { get; init; }

    /// <summary>Given each process once it has started.</summary>
    public Action<Process>? Started { get; init; }

    /// <summary>The runs so far are kept when this is cancelled, and the one in progress is left out.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The sum of the runs, and the first exit code that is not 0.</summary>
    /// <exception cref="BadInputException">The command has no placeholder, cannot start, or counts nothing.</exception>
    public RecordedRun Record(IReadOnlyList<string> files)
    {
        if (!words.Any(word => word.Contains(Placeholder, StringComparison.Ordinal)))
        {
            throw new BadInputException(
                $"With --each, write {Placeholder} where the command takes the file, as in: "
                    + $"-- dotnet counted/App.dll {Placeholder}"
            );
        }

        foreach (var (index, file) in files.Index().TakeWhile(_ => !Cancellation.IsCancellationRequested))
        {
            Progress?.Invoke(index + 1, file);
            Run(file, isLast: index == files.Count - 1);
        }

        if (demands == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
        }

        WarnOfOddRuns();
        var total = sum.ToProfile();
        var sources = runsWithOtherThanOneCall > 0 ? DemandSources.Runs : total.DemandSources;
        return new RecordedRun(total with { DemandSources = sources, Failures = failedRuns.Count }, exitCode);
    }

    private void Run(string file, bool isLast)
    {
        var filled = words.Select(word => word.Replace(Placeholder, file, StringComparison.Ordinal)).ToArray();
        var command = new ProcessStartInfo(filled[0], filled[1..]);
        var (counted, code) = RecordedRun.Run(command, maps, Warn, Started);
        if (Cancellation.IsCancellationRequested)
        {
            return;
        }

        if (code != 0 || counted is { Failures: > 0 })
        {
            failedRuns.Add(file);
            exitCode = exitCode == 0 ? code : exitCode;
        }

        if (counted is not null)
        {
            Add(counted, file);
            return;
        }

        emptyRuns.Add(file);
        if (demands == 0 && (isLast || emptyRuns.Count == MostEmptyRunsAtStart))
        {
            throw RecordedRun.NothingCounted(command, code);
        }
    }

    private void Add(Profile counted, string file)
    {
        demands++;
        if (counted.DemandSources.AreCounted() && counted.Demands != 1)
        {
            runsWithOtherThanOneCall++;
        }

        var run = ImpliedReach.AsOneDemand(counted);
        var named = run.KeptDemands[0] with { Ordinal = demands, File = file, Folder = Environment.CurrentDirectory };
        sum.Add(run with { KeptDemands = [named] });
    }

    private void WarnOfOddRuns()
    {
        if (failedRuns.Count > 0)
        {
            Warn?.Invoke(
                $"{Wording.Count(failedRuns.Count, "run")} failed: {Wording.List(failedRuns)}. "
                    + "If the program is right to reject an input, have it exit with code 0 for that."
            );
        }

        if (emptyRuns.Count > 0)
        {
            Warn?.Invoke($"No counted code ran for {Wording.List(emptyRuns)}. Such a run is not taken as a demand.");
        }

        if (runsWithOtherThanOneCall > 0)
        {
            Warn?.Invoke(
                $"In {Wording.Count(runsWithOtherThanOneCall, "run")}, "
                    + "the demand methods were not called exactly once. "
                    + "With --each, a demand is a whole run all the same."
            );
        }
    }
}

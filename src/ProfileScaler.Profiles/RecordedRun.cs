using System.ComponentModel;
using System.Diagnostics;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles;

/// <summary>The profile and exit code of one command, with all the processes that it started.</summary>
public sealed record RecordedRun(Profile Profile, int ExitCode)
{
    /// <summary>Runs a command to its end, and collects what its instrumented assemblies counted.</summary>
    /// <param name="command">The command. Its environment is given a private counter folder.</param>
    /// <param name="demands">
    /// T, the number of demands, if known. Otherwise it is the requests, the calls of the demand methods, or 1.
    /// </param>
    /// <param name="warn">Told of each damaged counter file.</param>
    /// <param name="started">Given the process once it has started.</param>
    /// <exception cref="BadInputException">The command cannot be started, or counted nothing.</exception>
    public static RecordedRun Record(
        ProcessStartInfo command,
        long? demands = null,
        Action<string>? warn = null,
        Action<Process>? started = null
    )
    {
        var (counted, exitCode) = Run(command, new MapCache(), warn, started);
        if (counted is null)
        {
            throw NothingCounted(command, exitCode);
        }

        // Without demand methods, the whole command is one run, however many processes it took.
        if (counted.DemandSources != DemandSources.Runs)
        {
            Doubt.WarnOfReplacedDemands(counted, demands, warn);
        }

        counted.DemandSources.WarnOfMixture(warn);
        return new RecordedRun(AsOneRun(counted, demands), exitCode);
    }

    /// <summary>Runs a command, and gives the sum of its processes, or null if none counted anything.</summary>
    internal static (Profile? Counted, int ExitCode) Run(
        ProcessStartInfo command,
        MapCache maps,
        Action<string>? warn,
        Action<Process>? started
    )
    {
        using var counters = new TemporaryFolder();
        command.Environment[CounterFolder.Variable] = counters.Path;
        var clock = Stopwatch.StartNew();
        using var process = Start(command);
        started?.Invoke(process);
        process.WaitForExit();
        clock.Stop();

        var counted = CounterFolder.Sum(counters.Path, maps, warn);
        if (counted is null)
        {
            return (null, process.ExitCode);
        }

        // A script can exit with 0 after a program that it started has failed.
        var failed = process.ExitCode != 0 || counted.Failures > 0;
        return (counted with { Seconds = clock.Elapsed.TotalSeconds, Failures = failed ? 1 : 0 }, process.ExitCode);
    }

    internal static BadInputException NothingCounted(ProcessStartInfo command, int exitCode) =>
        new(
            $"Nothing was counted: '{command.FileName}' exited with code {exitCode} "
                + "and ran no instrumented code. Run the program from the output folder of 'instrument'."
        );

    /// <summary>However many processes the command took, it was one run, and each assembly covers all of it.</summary>
    private static Profile AsOneRun(Profile counted, long? givenDemands)
    {
        var isOneDemand = counted.DemandSources == DemandSources.Runs;
        if (givenDemands is null)
        {
            CounterFolder.RequireDemands(counted);
        }

        var run = isOneDemand ? ImpliedReach.AsOneDemand(counted) : counted.Throughout(counted.Demands);
        return givenDemands is null ? run : run.WithDemands(givenDemands.Value).Throughout(givenDemands.Value);
    }

    private static Process Start(ProcessStartInfo command)
    {
        if (string.IsNullOrWhiteSpace(command.FileName))
        {
            throw new BadInputException("The command to run is empty. Check the command after '--'.");
        }

        try
        {
            return Process.Start(command)!;
        }
        catch (Win32Exception cause)
        {
            var fix = command.FileName.EndsWith(".dll", StringComparison.OrdinalIgnoreCase)
                ? $"Write: -- dotnet {command.FileName}"
                : "Check the command after '--'.";

            // A new exception gives the system's reason alone, without the command and folder that .NET adds.
            var reason = new Win32Exception(cause.NativeErrorCode).Message.TrimEnd('.');
            throw new BadInputException($"Cannot start '{command.FileName}': {reason}. {fix}", cause);
        }
    }
}

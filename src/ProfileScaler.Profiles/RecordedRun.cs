using System.ComponentModel;
using System.Diagnostics;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Profiles;

/// <summary>The profile and exit code of one command, with all the processes that it started.</summary>
public sealed record RecordedRun(Profile Profile, int ExitCode)
{
    /// <summary>Runs a command to its end, and collects what its instrumented assemblies counted.</summary>
    /// <param name="command">The command. Its environment is given a private counter folder.</param>
    /// <param name="demands">T, if known. Otherwise it is the entries to the demand methods, or 1.</param>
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
        using var counters = new TemporaryFolder();
        command.Environment[CounterFolder.Variable] = counters.Path;
        var clock = Stopwatch.StartNew();
        using var process = Start(command);
        started?.Invoke(process);
        process.WaitForExit();
        clock.Stop();

        var profile = CounterFolder.Sum(counters.Path, warn)
            ?? throw new BadInputException(
                $"Nothing was counted: '{command.FileName}' exited with code {process.ExitCode} and ran no instrumented code. Run the program from the output folder of 'instrument'."
            );

        // However many processes it took, this was one run.
        profile = demands is { } given
            ? profile.Throughout(1).WithDemands(given)
            : profile.Throughout(
                profile.DemandSources == DemandSources.Runs ? 1 : CounterFolder.RequireDemands(profile).Demands
            );

        // A script can exit with 0 after a program that it started has failed.
        return new RecordedRun(
            profile with
            {
                Seconds = clock.Elapsed.TotalSeconds,
                Failures = process.ExitCode != 0 || profile.Failures > 0 ? 1 : 0,
            },
            process.ExitCode
        );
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
            throw new BadInputException(
                $"Cannot start '{command.FileName}': {new Win32Exception(cause.NativeErrorCode).Message.TrimEnd('.')}. {fix}",
                cause
            );
        }
    }
}

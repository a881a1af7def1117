using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>run</c>, which starts an instrumented program as a child process, saves its profile, and exits with
/// the child's exit code.
/// </summary>
internal sealed class RunCommand : ToolCommand
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    private readonly Argument<string[]> command = new("command")
    {
        Description = "After '--', the command that starts the instrumented program.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly ProfileOutput output = new();
    private readonly Option<bool> perDemand = Flags.Switch(
        "--per-demand",
        "Record reach: how many requests or calls of the demand methods enter each segment."
    );
    private readonly Option<long?> sample = Flags.Count(
        "--sample",
        "Record reach from one demand in N, drawn at random."
    );
    private readonly Option<string?> each = Flags.Optional(
        "--each",
        "DIR|GLOB",
        "Run the command once for each file, which replaces {} in it. Each run is one demand."
    );

    public RunCommand()
        : base(
            "run",
            "Run an instrumented program and record its profile.",
            "--out test.psprof -- dotnet counted/Shop.dll",
            printsResult: false
        ) => AddAll([command, .. output.Symbols, perDemand, sample, each]);

    protected override int Execute(Invocation given)
    {
        var words = given.Required(command);
        var program = words[0];

        // The parser takes a mistyped option for the start of the child's command.
        if (program.StartsWith('-'))
        {
            throw new BadInputException(
                $"'{program}' is not an option of 'run', nor a program. See 'profilescaler run --help'."
            );
        }

        var childExitCode = ExitCodes.Done;
        using var interruption = new Interruption();
        var saved = output.Save(given, demands =>
        {
            var files = given.Optional(each);
            var run = files is null
                ? RunOnce(given, words, demands, interruption)
                : RunForEach(given, words, demands, files, interruption);
            childExitCode = run.ExitCode;
            return run.Profile;
        });

        // Standard output belongs to the child, so this goes to standard error.
        given.Terminal.Say(saved.Sentence);
        return childExitCode;
    }

    private RecordedRun RunOnce(Invocation given, string[] words, long? demands, Interruption interruption)
    {
        var child = new ProcessStartInfo(words[0], words[1..]);
        var period = given.Optional(sample) ?? (given.Optional(perDemand) ? 1 : null);
        if (period is not null)
        {
            var setting = Math.Min(period.Value, int.MaxValue).ToString(CultureInfo.InvariantCulture);
            child.Environment[CounterFolder.PerDemandVariable] = setting;
        }

        var run = RecordedRun.Record(child, demands, given.Terminal.Warn, started: interruption.PassOnTo);
        if (period is not null && ReachBasis.Of(run.Profile) is null)
        {
            given.Terminal.Warn(
                "No reach was recorded. It needs demands that are requests or calls of --demand methods, in a program "
                    + "that this release instrumented without a warning about them, and at least one in the sample."
            );
        }
        else if (period is not null && run.Profile.DemandSources == DemandSources.Runs)
        {
            given.Terminal.Warn(
                "The program has no demand methods, so the whole run is one demand. "
                    + "Name them with 'instrument --demand', or use 'instrument --requests'."
            );
        }

        return run;
    }

    private RecordedRun RunForEach(
        Invocation given,
        string[] words,
        long? demands,
        string pattern,
        Interruption interruption
    )
    {
        if (demands is not null || given.Optional(sample) is not null)
        {
            throw new BadInputException("With --each, every file is one demand. Leave out --demands and --sample.");
        }

        var files = FileList.Of(pattern);
        var sinceProgress = Stopwatch.StartNew();
        void ShowProgress(int position, string file)
        {
            if (position == 1 || position == files.Count || sinceProgress.Elapsed >= ProgressInterval)
            {
                given.Terminal.Say($"[{position}/{files.Count}] {file}");
                sinceProgress.Restart();
            }
        }

        var runs = new RunForEachFile(words)
        {
            Warn = given.Terminal.Warn,
            Progress = ShowProgress,
            Started = interruption.PassOnTo,
            Cancellation = interruption.Token,
        };
        var run = runs.Record(files);
        if (!interruption.Token.IsCancellationRequested)
        {
            return run;
        }

        given.Terminal.Warn($"Interrupted. The profile holds only {run.Profile.Demands} of the {files.Count} files.");
        return new RecordedRun(run.Profile with { Complete = false }, ExitCodes.Interrupted);
    }
}

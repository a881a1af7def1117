using System.Diagnostics;
using System.Text;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Runs <c>dotnet test</c> on a built project: on an instrumented copy of its output, or on the output itself.
/// Several threads may use it at once.
/// </summary>
/// <param name="options">The user's arguments, and where the runner's output goes.</param>
/// <param name="workspace">A temporary folder, in which each run gets its own.</param>
/// <param name="cancellation">Ends the run.</param>
internal sealed class SuiteRunner(SuiteOptions options, string workspace, CancellationToken cancellation)
{
    // VSTest kills a host that lingers after its run, by default within 0.1 s. This leaves time for several snapshots.
    private const string HostGraceMilliseconds = "3000";
    private const string SnapshotSeconds = "0.5";

    /// <summary>Microsoft.Testing.Platform's exit code when tests failed and nothing else went wrong.</summary>
    private const int OnlyTestsFailed = 2;

    private readonly SharedResults sharedResults = new();

    private int runs;

    /// <summary>Runs the tests that the user asked for, and shows the runner's output.</summary>
    /// <param name="test">The project.</param>
    /// <param name="copy">The folder of the instrumented copy, or null to run without counters.</param>
    /// <param name="output">Where the runner's output goes.</param>
    /// <param name="isAlone">Whether no other run goes on at the same time.</param>
    public SuiteRun RunAll(BuiltProject test, string? copy, RunOutput output, bool isAlone)
    {
        var arguments = options.Arguments;
        string[] filter = arguments.Filter is null ? [] : ["--filter", arguments.Filter];
        return Run(test, copy, [.. filter, .. arguments.FirstRunOnly], arguments.ResultsFolder, output, isAlone);
    }

    /// <summary>
    /// Runs the tests that a filter's arguments select, silently, and writes none of the user's reports.
    /// </summary>
    public SuiteRun RunSome(BuiltProject test, string? copy, IReadOnlyList<string> filter) =>
        Run(test, copy, filter, resultsFolder: null, RunOutput.Unwanted, isAlone: true);

    private static bool AsksForTrx(IEnumerable<string> arguments) =>
        arguments.Any(word => word.Split(';')[0].Equals("trx", StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Recognises <c>Results File: …</c>, in any language, for a report that is deleted before the user could open it.
    /// </summary>
    private static bool NamesTemporaryReport(string line, string scratch) =>
        line.Contains(scratch, StringComparison.Ordinal) && line.Contains(".trx", StringComparison.Ordinal);

    private static List<(string Path, DateTime Written)> TrxFiles(string folder)
    {
        var paths = Directory.EnumerateFiles(folder, "*.trx", SearchOption.AllDirectories);
        return [.. paths.Select(path => (path, File.GetLastWriteTimeUtc(path)))];
    }

    private SuiteRun Run(
        BuiltProject test,
        string? copy,
        IReadOnlyList<string> selection,
        string? resultsFolder,
        RunOutput output,
        bool isAlone
    )
    {
        var number = Interlocked.Increment(ref runs);
        var scratch = Directory.CreateDirectory(Path.Combine(workspace, $"run{number}")).FullName;
        var counters = Directory.CreateDirectory(Path.Combine(scratch, "counters")).FullName;
        var runner = RunnerChoice.For(test, scratch);

        // VSTest's verdicts are read from its reports, which no other run may overwrite or be mistaken for. So a run
        // beside others writes to a folder of its own, and the user's folder gets the files afterwards.
        var movesResults = resultsFolder is not null && !isAlone && !runner.IsPlatform;
        var results = resultsFolder is null || movesResults ? Path.Combine(scratch, "results") : resultsFolder;
        Directory.CreateDirectory(results);

        var arguments = Arguments(test, copy, runner, selection, results);
        var command = new ProcessStartInfo(MSBuild.DotnetHost(test.Folder), arguments)
        {
            WorkingDirectory = runner.WorkingFolder,
        };
        if (copy is not null)
        {
            command.Environment[Recording.FolderVariable] = counters;
            command.Environment[Recording.IntervalVariable] = SnapshotSeconds;
            command.Environment[Recording.PerDemandVariable] = "1";
            command.Environment.TryAdd("VSTEST_TESTHOST_SHUTDOWN_TIMEOUT", HostGraceMilliseconds);
        }

        void Show(string line)
        {
            var shown = movesResults ? line.Replace(results, resultsFolder, StringComparison.Ordinal) : line;
            if (!NamesTemporaryReport(shown, scratch))
            {
                output.Print(shown);
            }
        }

        var clock = Stopwatch.StartNew();
        try
        {
            var (exitCode, report) = runner.IsPlatform
                ? RunPlatform(command, output with { Print = Show })
                : RunVSTest(command, results, output with { Print = Show });
            return new SuiteRun(test, report, exitCode, counters, clock.Elapsed);
        }
        finally
        {
            if (movesResults)
            {
                sharedResults.Add(results, resultsFolder!);
            }
        }
    }

    private List<string> Arguments(
        BuiltProject test,
        string? copy,
        RunnerChoice runner,
        IReadOnlyList<string> selection,
        string results
    )
    {
        var user = options.Arguments;
        List<string> words = runner.IsPlatform
            ? ["test", "--project", test.Project, "--output", "Detailed"]
            : ["test", test.Project, "-nodeReuse:false"];
        words.AddRange(["--no-build", "--configuration", test.Configuration, "--framework", test.Framework]);
        words.AddRange(["--results-directory", results, .. user.Properties]);
        if (!runner.IsPlatform && !AsksForTrx(selection))
        {
            words.AddRange(["--logger", "trx"]);
        }

        // Nothing is built, so this only tells the runner where the tests are. The project's other settings still hold.
        words.Add(MSBuild.Property("OutDir", (copy ?? test.Output) + Path.DirectorySeparatorChar));

        // The project runs by itself, but its paths may be written from the folder of the solution that built it.
        if (test.SolutionFolder is not null)
        {
            words.Add(MSBuild.Property("SolutionDir", test.SolutionFolder));
        }

        const string Parallelism = "--maximum-parallel-tests";
        var isSerialTUnit = options.PerTest && copy is not null && TestFrameworks.IsTUnit(test);
        if (isSerialTUnit && !user.Others.Contains(Parallelism))
        {
            words.AddRange([Parallelism, "1"]);
        }

        return [.. words, .. selection, .. user.Others, .. user.Trailing];
    }

    private (int ExitCode, RunnerReport Report) RunPlatform(ProcessStartInfo command, RunOutput output)
    {
        command.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        var reader = new PlatformOutput(output.Print);
        var exitCode = RunToEnd(command, output with { Print = reader.Read });
        return (exitCode, reader.Report with { HasOtherErrors = exitCode is not (0 or OnlyTestsFailed) });
    }

    private (int ExitCode, RunnerReport Report) RunVSTest(ProcessStartInfo command, string results, RunOutput output)
    {
        var earlierFiles = TrxFiles(results);
        var exitCode = RunToEnd(command, output);
        var newFiles = TrxFiles(results).Except(earlierFiles);
        return (exitCode, TrxReports.Read(newFiles.Select(file => file.Path)));
    }

    private int RunToEnd(ProcessStartInfo command, RunOutput output)
    {
        cancellation.ThrowIfCancellationRequested();
        command.RedirectStandardError = output.PrintError is not null;
        command.StandardErrorEncoding = command.RedirectStandardError ? Encoding.UTF8 : null;
        command.RedirectStandardOutput = true;
        command.StandardOutputEncoding = Encoding.UTF8;
        using var process = Process.Start(command)!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        if (output.PrintError is not null)
        {
            process.ErrorDataReceived += (_, received) =>
            {
                if (received.Data is not null)
                {
                    output.PrintError(received.Data);
                }
            };
            process.BeginErrorReadLine();
        }

        for (var line = process.StandardOutput.ReadLine(); line is not null; line = process.StandardOutput.ReadLine())
        {
            output.Print(line);
        }

        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode;
    }
}

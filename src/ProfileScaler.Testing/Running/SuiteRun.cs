using System.Diagnostics;
using System.Text;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Source.Projects;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Running;

/// <summary>One <c>dotnet test</c> of one test project.</summary>
internal sealed record SuiteRun(BuiltProject Suite, Tally Tally, int ExitCode, string Counters)
{
    // Microsoft.Testing.Platform's code for a project in which a filter left no test.
    private const int NoTestsRan = 8;

    // VSTest kills a host that lingers after its run, by default within 0.1 s. The wait leaves time for several snapshots.
    private const string HostGraceMilliseconds = "3000";
    private const string SnapshotSeconds = "0.5";

    public bool RunnerFailed => ExitCode is not (0 or NoTestsRan);

    public static SuiteRun Of(
        BuiltProject suite,
        IEnumerable<string> settings,
        RunnerArguments arguments,
        string scratch,
        Action<string> print,
        CancellationToken cancellation
    )
    {
        var counters = Directory.CreateDirectory(Path.Combine(scratch, "counters")).FullName;
        var results = Directory.CreateDirectory(arguments.ResultsFolder ?? Path.Combine(scratch, "results")).FullName;
        var runner = RunnerChoice.For(suite, scratch);
        string[] target = runner.IsPlatform
            ? ["--project", suite.Project]
            : [suite.Project, "-nodeReuse:false", .. AsksForTrx(arguments) ? [] : new[] { "--logger", "trx" }];
        var command = new ProcessStartInfo(
            MSBuild.DotnetHost(Path.GetDirectoryName(suite.Project)!),
            [
                "test",
                .. target,
                "--no-build",
                "--configuration",
                suite.Configuration,
                "--framework",
                suite.Framework,
                "--results-directory",
                results,
                .. settings,
                .. arguments.Others,
            ]
        )
        {
            WorkingDirectory = runner.WorkingFolder,
            Environment = { [Recording.FolderVariable] = counters, [Recording.IntervalVariable] = SnapshotSeconds },
        };
        command.Environment.TryAdd("VSTEST_TESTHOST_SHUTDOWN_TIMEOUT", HostGraceMilliseconds);
        if (runner.IsPlatform)
        {
            command.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        }

        var earlier = Reports(results);
        var (exitCode, summary) = Run(command, print, cancellation);
        var tally = runner.IsPlatform
            ? Tally.OfSummary(summary)
            : Reports(results)
                .Except(earlier)
                .Select(report => Tally.OfTrx(report.Path))
                .Aggregate(Tally.None, (sum, part) => sum.Plus(part));
        return new SuiteRun(suite, tally, exitCode, counters);
    }

    private static bool AsksForTrx(RunnerArguments arguments) =>
        arguments.Others.Any(word =>
            word.Split(';')[0].Split(':', '=')[^1].Equals("trx", StringComparison.OrdinalIgnoreCase)
        );

    private static List<(string Path, DateTime Written)> Reports(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder, "*.trx", SearchOption.AllDirectories)
                .Select(path => (path, File.GetLastWriteTimeUtc(path))),
        ];

    private static (int ExitCode, List<string> Summary) Run(
        ProcessStartInfo command,
        Action<string> print,
        CancellationToken cancellation
    )
    {
        (command.RedirectStandardOutput, command.StandardOutputEncoding) = (true, Encoding.UTF8);
        using var process = Process.Start(command)!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        List<string>? summary = null;
        while (process.StandardOutput.ReadLine() is { } line)
        {
            print(line);
            summary = line.Contains("Test run summary:", StringComparison.Ordinal) ? [] : summary;
            summary?.Add(line);
        }

        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return (process.ExitCode, summary ?? []);
    }
}

using System.Diagnostics;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Testing.Building;
using ProfileScaler.Testing.Collecting;
using ProfileScaler.Testing.Hooking;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing;

/// <summary>The profile of a test suite, and the exit code of the first of its runs that failed.</summary>
public sealed record RecordedSuite(Profile Profile, int ExitCode)
{
    /// <summary>Records the tests of a project or solution, which is never changed.</summary>
    /// <param name="project">The test project or solution.</param>
    /// <param name="warn">Told of whatever makes the profile less than it seems.</param>
    /// <param name="perTest">Whether to keep each test's counts apart, for which tests run one at a time.</param>
    /// <param name="cancellation">Stops the build or the tests.</param>
    /// <exception cref="BadInputException">It does not build, or no test ran any code under test.</exception>
    public static RecordedSuite Of(
        string project,
        Action<string> warn,
        bool perTest = false,
        CancellationToken cancellation = default
    ) =>
        Record(
            new SuiteOptions(
                new InstrumentationOptions(project, Output: ""),
                new RunnerArguments(null, null),
                _ => { },
                warn
            )
            {
                PerTest = perTest,
            },
            cancellation
        );

    /// <summary>Builds, instruments and runs a suite, all in a temporary folder.</summary>
    /// <exception cref="BadInputException">It does not build, or no test ran any code under test.</exception>
    internal static RecordedSuite Record(SuiteOptions options, CancellationToken cancellation)
    {
        var input = SuiteFile.Find(options.Code.Input);
        using var workspace = new TemporaryFolder();
        options.Code.Progress?.Invoke($"Building {Path.GetFileName(input)}");
        var build = SuiteBuild.Of(input, options.Arguments, workspace.Path, cancellation);
        options.Code.Progress?.Invoke("Instrumenting");
        var maps = new SuiteInstrumenter(build, options, workspace.Path).Instrument(cancellation);

        var clock = Stopwatch.StartNew();
        List<SuiteRun> runs = [];
        foreach (var suite in build.Suites)
        {
            if (options.PerTest)
            {
                SerialRunning.Configure(suite);
            }

            options.Code.Progress?.Invoke($"Testing {Path.GetFileName(suite.Project)}");
            runs.Add(
                SuiteRun.Of(
                    suite,
                    build.Settings,
                    options.Arguments,
                    Path.Combine(workspace.Path, $"run{runs.Count}"),
                    options.Print,
                    cancellation
                )
            );
        }

        var seconds = clock.Elapsed.TotalSeconds;
        return new RecordedSuite(
            SuiteProfile.Of(runs, maps, options) with
            {
                Seconds = seconds,
            },
            runs.Find(run => run.RunnerFailed)?.ExitCode ?? 0
        );
    }
}

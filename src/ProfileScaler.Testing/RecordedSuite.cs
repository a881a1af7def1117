using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Profiles;
using ProfileScaler.Testing.Building;
using ProfileScaler.Testing.Collecting;
using ProfileScaler.Testing.Hooking;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing;

/// <summary>
/// The profile of a test suite, and the exit code of the first of its runs that failed. Tests that fail only with
/// counters do not fail a run.
/// </summary>
public sealed record RecordedSuite(Profile Profile, int ExitCode)
{
    /// <summary>Builds a project or solution in place, and records its tests on a copy of the output.</summary>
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
    )
    {
        var code = new InstrumentationOptions(project, Output: "");
        var arguments = new RunnerArguments(Configuration: null, Framework: null);
        return Record(
            new SuiteOptions(code, arguments, warn) { PerTest = perTest, Cache = CacheLocation.OfUser() },
            cancellation
        );
    }

    /// <exception cref="BadInputException">It does not build, or no test ran any code under test.</exception>
    internal static RecordedSuite Record(SuiteOptions options, CancellationToken cancellation)
    {
        var input = SuiteFile.Find(options.Code.Input);
        var build = SuiteBuild.Of(input, options, cancellation);
        var cache = RewriteCache.Open(options.Cache, typeof(RecordedSuite).Assembly, options.Note);
        using var copies = new OutputCopies(build.TestProjects.Select(project => project.Counted), options.Warn);
        var instrumented = new SuiteInstrumenter(build, copies, cache, options).Instrument(cancellation);

        // This unpacks the maps that came from the cache, which can go on while the tests run.
        var collector = Task.Run(() => new SuiteProfile(instrumented, options), CancellationToken.None);

        using var workspace = new TemporaryFolder();
        var runner = new SuiteRunner(options, workspace.Path, cancellation);
        var mostAtOnce = ParallelLimit.OfRuns(input, build.TestProjects, options);
        var firstRuns = new FirstRuns(runner, copies, options).Of(build.TestProjects, mostAtOnce);

        // Failed tests run again only now, with nothing beside them. Another project's tests could otherwise fail one
        // just while it has counters, and so have a real failure excused.
        var runs = firstRuns.ConvertAll(first =>
            first.Settled(copies.Of(first.Counted.Test), runner, instrumented.RetriedMethods, options)
        );

        var profile = collector.GetAwaiter().GetResult().Of(runs);
        var exitCode = runs.Select(run => run.ExitCode).FirstOrDefault(code => code != 0);
        return new RecordedSuite(profile, exitCode);
    }
}

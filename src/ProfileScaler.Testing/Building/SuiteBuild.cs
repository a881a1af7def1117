using System.Runtime.Versioning;
using ProfileScaler.Input;
using ProfileScaler.Source.Projects;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Building;

/// <summary>A test project, with each framework that it is to run on.</summary>
/// <param name="Counted">The framework whose run is counted. A test proves no more for running on a second one.</param>
/// <param name="Others">The frameworks that run without counters, for their failures alone.</param>
internal sealed record TestProject(BuiltProject Counted, IReadOnlyList<BuiltProject> Others)
{
    public string Name => Path.GetFileName(Counted.Project);

    public IEnumerable<BuiltProject> Frameworks => Others.Prepend(Counted);
}

/// <summary>A project or solution after the user's own, ordinary build.</summary>
/// <param name="Projects">Each framework of every project in it, and of every project that they refer to.</param>
/// <param name="TestProjects">The test projects to run.</param>
internal sealed record SuiteBuild(IReadOnlyList<BuiltProject> Projects, IReadOnlyList<TestProject> TestProjects)
{
    /// <exception cref="BadInputException">It does not build, or has no tests.</exception>
    public static SuiteBuild Of(string input, SuiteOptions options, CancellationToken cancellation)
    {
        var projects = BuildOrDescribe(input, options, cancellation);
        var tests = TestsToRun(input, projects, options.Arguments.Framework);
        tests.ForEach(test => test.RequireBuilt());
        return new SuiteBuild(projects, [.. tests.GroupBy(test => test.Project).Select(CountNewest)]);
    }

    private static List<BuiltProject> BuildOrDescribe(
        string input,
        SuiteOptions options,
        CancellationToken cancellation
    )
    {
        var arguments = options.Arguments;
        var builder = new ProjectBuilder(input, arguments.Configuration ?? "Debug", arguments.Properties)
        {
            MostAtOnce = ParallelLimit.OfMSBuild(arguments.Others),
        };
        if (options.Code.NoBuild || arguments.NoBuild)
        {
            return builder.Describe(cancellation);
        }

        // The projects of a solution need not all have the framework, so a solution is built whole.
        var framework = ProjectFile.IsSolution(input) ? null : arguments.Framework;
        options.Code.Progress?.Invoke($"Building {Path.GetFileName(input)}");
        return builder.Build(framework, restore: !arguments.NoRestore, cancellation);
    }

    private static List<BuiltProject> TestsToRun(string input, List<BuiltProject> projects, string? framework)
    {
        // A netstandard build can hold tests for others to inherit, but cannot run.
        var tests = projects.FindAll(project =>
            project.IsAskedFor
            && project.IsTest
            && !project.Moniker.StartsWith(".NETStandard", StringComparison.Ordinal)
        );
        if (tests.Count == 0)
        {
            throw new BadInputException(
                $"No tests were found: {input} holds no test project. "
                    + "Name a project or solution that 'dotnet test' runs, and restore it if you gave --no-build."
            );
        }

        var onFramework = tests.FindAll(test => framework is null || test.Framework == framework);
        if (onFramework.Count == 0)
        {
            throw NoSuchFramework(framework!, tests.Select(test => test.Framework));
        }

        return onFramework;
    }

    private static BadInputException NoSuchFramework(string wanted, IEnumerable<string> frameworks) =>
        new($"No test project targets {wanted}. Choose {Wording.List(frameworks, "or")}.");

    /// <summary>
    /// Counts on the newest .NET, in its form for any platform if there is one. .NET Framework is last.
    /// </summary>
    private static TestProject CountNewest(IEnumerable<BuiltProject> frameworks)
    {
        var ordered = frameworks
            .OrderByDescending(test => test.Moniker.StartsWith(".NETCoreApp", StringComparison.Ordinal))
            .ThenByDescending(test => test.Moniker.Length == 0 ? null : new FrameworkName(test.Moniker).Version)
            .ThenBy(test => test.Framework.Length)
            .ToList();
        return new TestProject(ordered[0], ordered[1..]);
    }
}

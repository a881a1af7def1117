using System.Globalization;
using System.Text.RegularExpressions;
using ProfileScaler.Source.Projects;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// How many runs of tests may go on at once. Tests that share a port or a database depend on the limit that their
/// user gives <c>dotnet test</c>, so each way of giving one is read, and the lowest holds.
/// </summary>
internal static partial class ParallelLimit
{
    /// <param name="input">The project or solution.</param>
    /// <param name="projects">Its test projects.</param>
    /// <param name="options">The user's options.</param>
    public static int OfRuns(string input, IEnumerable<TestProject> projects, SuiteOptions options)
    {
        // A test's time is recorded with its counts, and other tests would lengthen it.
        var buildsInParallel = projects.SelectMany(project => project.Frameworks).All(test => test.BuildsInParallel);
        if (options.PerTest || !buildsInParallel)
        {
            return 1;
        }

        var inResponseFiles = MSBuild.ResponseFiles(input).SelectMany(WordsIn);
        var arguments = options.Arguments;
        int?[] limits =
        [
            OfMSBuild(arguments.Others),
            OfMSBuild(inResponseFiles),
            LastLimit(PlatformLimit(), arguments.Others),
            LastLimit(VSTestLimit(), arguments.Trailing),
        ];
        return limits.Min() ?? Environment.ProcessorCount;
    }

    /// <summary>
    /// The N of MSBuild's <c>-maxCpuCount:N</c> or <c>-m:N</c> among some arguments, if there is one.
    /// </summary>
    public static int? OfMSBuild(IEnumerable<string> arguments) => LastLimit(MSBuildLimit(), arguments);

    [GeneratedRegex(
        "^(--?|/)(m|maxCpuCount):(?<limit>[1-9][0-9]{0,5})$",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex MSBuildLimit();

    [GeneratedRegex("^--max-parallel-test-modules[:=\n](?<limit>[1-9][0-9]{0,5})$", RegexOptions.Multiline)]
    private static partial Regex PlatformLimit();

    [GeneratedRegex(
        @"^RunConfiguration\.MaxCpuCount=(?<limit>[1-9][0-9]{0,5})$",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex VSTestLimit();

    // Each argument gets a line, so that a pattern can take a value from the argument after its option.
    private static int? LastLimit(Regex option, IEnumerable<string> arguments)
    {
        var last = option.Matches(string.Join('\n', arguments)).LastOrDefault();
        return last is null ? null : int.Parse(last.Groups["limit"].Value, CultureInfo.InvariantCulture);
    }

    private static IEnumerable<string> WordsIn(string responseFile) =>
        File.ReadLines(responseFile)
            .Where(line => !line.TrimStart().StartsWith('#'))
            .SelectMany(line => line.Split([' ', '\t', '"'], StringSplitOptions.RemoveEmptyEntries));
}

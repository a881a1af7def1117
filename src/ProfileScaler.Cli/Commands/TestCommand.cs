using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Testing;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>test</c>, which builds, instruments and runs a test suite, saves its profile, and exits with the
/// test runner's exit code.
/// </summary>
internal sealed class TestCommand : ToolCommand
{
    private readonly Argument<string?> input = new("project")
    {
        Description = "A test project or a solution. The default is the one in the current folder.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Argument<string[]> arguments = new("arguments")
    {
        Description = "After '--', arguments for 'dotnet test'.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly ProfileOutput output = new();
    private readonly Option<bool> perTest = Flags.Switch(
        "--per-test",
        "Keep each test's counts apart. Tests then run one at a time."
    );
    private readonly CodeSelection selection = new();
    private readonly Option<string?> configuration = Flags.Optional(
        "--configuration",
        "NAME",
        "The configuration to build (default Debug)."
    );
    private readonly Option<string?> framework = Flags.Optional(
        "--framework",
        "TFM",
        "Run only the tests for this framework."
    );

    private readonly Option<bool> noBuild = Flags.Switch(
        "--no-build",
        "Take the projects' output as it is, without building."
    );

    private readonly Option<bool> noCache = Flags.Switch(
        "--no-cache",
        "Instrument every assembly anew, and keep none for later runs."
    );

    public TestCommand()
        : base(
            "test",
            "Run a test suite and record its profile.",
            "Shop.sln --out test.psprof --per-test",
            printsResult: false
        ) =>
        AddAll([
            input,
            arguments,
            .. output.Symbols,
            perTest,
            .. selection.Symbols,
            configuration,
            framework,
            noBuild,
            noCache,
        ]);

    protected override int Execute(Invocation given)
    {
        var terminal = given.Terminal;
        var options = ReadSuiteOptions(given);

        var runnerExitCode = ExitCodes.Done;
        using var interruption = new Interruption();
        var saved = output.Save(given, demands =>
        {
            if (options.PerTest)
            {
                terminal.Say("Tests will run serially, one at a time, to keep their counts apart.");
            }

            var suite = RecordedSuite.Record(options with { Demands = demands }, interruption.Token);
            runnerExitCode = suite.ExitCode;
            return suite.Profile;
        });

        // Standard output belongs to the test runner, so this goes to standard error.
        terminal.Say(saved.Sentence);
        return runnerExitCode;
    }

    private SuiteOptions ReadSuiteOptions(Invocation given)
    {
        var terminal = given.Terminal;

        var (project, forRunner) = ProjectAndRunnerArguments(given);

        // No output folder is named, because the suite is instrumented in temporary ones.
        var defaults = new InstrumentationOptions(project, Output: "")
        {
            NoBuild = given.IsSet(noBuild),
            Progress = terminal.Progress,
        };
        var buildArguments = new RunnerArguments(given.Optional(configuration), given.Optional(framework));
        return new SuiteOptions(selection.Apply(given, defaults), buildArguments.With(forRunner), terminal.Warn)
        {
            Print = terminal.Output.WriteLine,
            PrintError = terminal.Error.WriteLine,
            Note = terminal.Say,
            PerTest = given.IsSet(perTest),
            Cache = given.IsSet(noCache) ? null : CacheLocation.OfUser(),
        };
    }

    // With no project before '--', the parser takes the first word after it for the project, even if that is an option.
    private (string Project, string[] ForRunner) ProjectAndRunnerArguments(Invocation given)
    {
        const string CurrentFolder = ".";
        var first = given.Optional(input);
        var rest = given.Required(arguments);
        if (first is null)
        {
            return (CurrentFolder, rest);
        }

        var isRunnerOption = given.FollowsDoubleDash(input) && !Path.Exists(first);
        return isRunnerOption ? (CurrentFolder, [first, .. rest]) : (first, rest);
    }
}

using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Instrumentation;
using ProfileScaler.Testing;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>test</c>, which builds, instruments and runs a test suite, saves its profile, and exits with the
/// test runner's exit code.
/// </summary>
internal sealed class TestCommand : ToolCommand
{
    private readonly Argument<string> input = new("project")
    {
        Description = "A test project or a solution. It is never changed.",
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

    public TestCommand()
        : base(
            "test",
            "Run a test suite and record its profile.",
            "Shop.sln --out test.psprof --per-test",
            printsResult: false
        ) => AddAll([input, arguments, .. output.Symbols, perTest, .. selection.Symbols, configuration, framework]);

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

        // No output folder is named, because the suite is instrumented in a temporary one.
        var defaults = new InstrumentationOptions(given.Required(input), Output: "") { Progress = terminal.Progress };
        var instrumentation = selection.Apply(given, defaults);

        var buildArguments = new RunnerArguments(given.Optional(configuration), given.Optional(framework));
        var runnerArguments = buildArguments.With(given.Required(arguments));
        return new SuiteOptions(instrumentation, runnerArguments, terminal.Output.WriteLine, terminal.Warn)
        {
            PerTest = given.IsSet(perTest),
        };
    }
}

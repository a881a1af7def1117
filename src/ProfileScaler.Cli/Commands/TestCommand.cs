using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Instrumentation;
using ProfileScaler.Testing;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Cli.Commands;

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
        var code = selection.Apply(
            given,
            new InstrumentationOptions(given.Get(input), Output: "") { Progress = terminal.Progress }
        );
        var runner = new RunnerArguments(given.Find(configuration), given.Find(framework)).With(given.Get(arguments));
        var options = new SuiteOptions(code, runner, terminal.Output.WriteLine, terminal.Warn)
        {
            PerTest = given.Find(perTest),
        };

        var exitCode = ExitCodes.Done;
        using var interruption = new Interruption();
        var saved = output.Save(given, demands =>
        {
            if (options.PerTest)
            {
                terminal.Say("Tests will run serially, one at a time, to keep their counts apart.");
            }

            (var profile, exitCode) = RecordedSuite.Record(options with { Demands = demands }, interruption.Token);
            return profile;
        });

        // Standard output belongs to the runner.
        terminal.Say(saved.Sentence);
        return exitCode;
    }
}

using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Instrumentation;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>instrument</c>, which writes a copy of a program that counts how often each segment runs.
/// </summary>
internal sealed class InstrumentCommand : ToolCommand
{
    private readonly Argument<string> input = new("input")
    {
        Description = "A DLL, a build's output folder, or a project to build. A copy is instrumented.",
    };
    private readonly Option<string> output = Flags.Required(
        "--out",
        "DIR",
        "The folder to write, which runs as it is."
    );
    private readonly CodeSelection selection = new();
    private readonly Option<string?> configuration = Flags.Optional(
        "--configuration",
        "NAME",
        "The configuration in which to build a project (default Release)."
    );
    private readonly Option<string?> framework = Flags.Optional(
        "--framework",
        "TFM",
        "The framework to build, if the project has several."
    );
    private readonly Option<bool> noBuild = Flags.Switch(
        "--no-build",
        "Take a project's output as it is, without building."
    );
    private readonly RewritingOptions rewriting = new();

    public InstrumentCommand()
        : base(
            "instrument",
            "Copy a program, adding a counter to each segment of its code.",
            "Shop.csproj --out counted --demand Shop.Orders.Place"
        ) => AddAll([input, output, .. selection.Symbols, configuration, framework, noBuild, .. rewriting.Symbols]);

    protected override int Execute(Invocation given)
    {
        var defaults = new InstrumentationOptions(given.Required(input), given.Required(output));
        var chosen = rewriting.Apply(given, selection.Apply(given, defaults));
        var options = chosen with
        {
            Configuration = given.Optional(configuration) ?? defaults.Configuration,
            Framework = given.Optional(framework),
            NoBuild = given.IsSet(noBuild),
            Progress = given.Terminal.Progress,
        };

        using var interruption = new Interruption();
        var result = Instrumenter.Instrument(options, interruption.Token);
        given.Terminal.WarnAll(result.Warnings);
        return Show(given, new InstrumentationView(result));
    }
}

using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Rewriting;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command that the targets of ProfileScaler.Build run. The package carries its own copy of the tool, so the two
/// always agree, and users are promised nothing of this command.
/// </summary>
internal sealed class PublishStepCommand : ToolCommand
{
    private const string Word = "publish-step";

    private readonly Argument<string> input = new("input") { Description = "The assemblies that are being published." };
    private readonly Argument<string> output = new("output") { Description = "The folder for new and changed files." };
    private readonly Option<string[]> own = Flags
        .Repeated("--own", "FILE", "The project's assembly, and then each that its references build.")
        .AsRequired();
    private readonly Option<string[]> projectFolders = Flags.Repeated(
        "--project-folder",
        "DIR",
        "The folder of one of those projects."
    );
    private readonly Option<bool> link = Flags.Switch("--link", "Make the recorder a library of the program.");
    private readonly Option<bool> noEvents = Flags.Switch("--no-events", "The program has no event sources.");
    private readonly CodeSelection selection = new();
    private readonly RewritingOptions rewriting = new();

    public PublishStepCommand()
        : base(Word, "Rewrite assemblies for 'dotnet publish'.", "original counted --own Shop.dll", printsResult: false)
    {
        Hidden = true;
        AddAll([input, output, own, projectFolders, link, noEvents, .. selection.Symbols, .. rewriting.Symbols]);
    }

    /// <summary>
    /// MSBuild starts a program through a shell, which would change a glob or a method's name. So it gives this
    /// command a file, as <c>@FILE</c>, with one argument on each line. Any other command line is returned as it is.
    /// </summary>
    public static string[] WithArgumentsFromFile(string[] words) =>
        words is [Word, ['@', .. var path]] ? [Word, .. File.ReadAllLines(path)] : words;

    protected override int Execute(Invocation given)
    {
        var defaults = new InstrumentationOptions(given.Required(input), given.Required(output));
        var chosen = rewriting.Apply(given, selection.Apply(given, defaults));
        var options = chosen with
        {
            SourceFolders = [.. chosen.SourceFolders, .. given.Repeated(projectFolders)],
            Recorder = given.IsSet(link) ? RecorderForm.Linked : RecorderForm.OnDisk,
        };

        if (options.Requests && given.IsSet(noEvents))
        {
            throw new BadInputException(
                "--requests hears of requests from an event source, and this build has none. "
                    + "Publish with -p:EventSourceSupport=true, or name a method with --demand."
            );
        }

        using var interruption = new Interruption();
        var result = PublishStep.Run(options, given.Repeated(own), interruption.Token);
        given.Terminal.WarnAll(result.Warnings);
        given.Terminal.Say($"Counting {string.Join(", ", result.Assemblies.Select(assembly => assembly.Name))}.");
        foreach (var skipped in result.Skipped)
        {
            given.Terminal.Say($"{skipped.Name} is not counted: {skipped.Reason}.");
        }

        return ExitCodes.Done;
    }
}

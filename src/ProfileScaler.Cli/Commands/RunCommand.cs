using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
    private readonly Argument<string[]> command = new("command")
    {
        Description = "After '--', the command that starts the instrumented program.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly ProfileOutput output = new();

    public RunCommand()
        : base(
            "run",
            "Run an instrumented program and record its profile.",
            "--out test.psprof -- dotnet counted/Shop.dll",
            printsResult: false
        ) => AddAll([command, .. output.Symbols]);

    protected override int Execute(Invocation given)
    {
        var words = given.Get(command);
        if (words[0].StartsWith('-'))
        {
            throw new BadInputException(
                $"'{words[0]}' is not an option of 'run', nor a program. See 'profilescaler run --help'."
            );
        }

        var exitCode = ExitCodes.Done;
        using var interruption = new Interruption();
        var saved = output.Save(given, demands =>
        {
            (var profile, exitCode) = RecordedRun.Record(
                new ProcessStartInfo(words[0], words[1..]),
                demands,
                given.Terminal.Warn,
                interruption.PassOnTo
            );
            return profile;
        });

        // Standard output belongs to the child.
        given.Terminal.Say(saved.Sentence);
        return exitCode;
    }
}

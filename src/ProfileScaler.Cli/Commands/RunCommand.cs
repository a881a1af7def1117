using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Cli.Commands;

/// <summary>
/// The command <c>run</c>, which starts an instrumented program as a child process, saves its profile, and exits with
/// the child's exit code.
/// </summary>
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
        var words = given.Required(command);
        var program = words[0];

        // The parser takes a mistyped option for the start of the child's command.
        if (program.StartsWith('-'))
        {
            throw new BadInputException(
                $"'{program}' is not an option of 'run', nor a program. See 'profilescaler run --help'."
            );
        }

        var childExitCode = ExitCodes.Done;
        using var interruption = new Interruption();
        var saved = output.Save(given, demands =>
        {
            var child = new ProcessStartInfo(program, words[1..]);
            var run = RecordedRun.Record(child, demands, given.Terminal.Warn, started: interruption.PassOnTo);
            childExitCode = run.ExitCode;
            return run.Profile;
        });

        // Standard output belongs to the child, so this goes to standard error.
        given.Terminal.Say(saved.Sentence);
        return childExitCode;
    }
}

using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Cli.Commands;
using ProfileScaler.Cli.Commands.Bounds;
using ProfileScaler.Cli.Commands.Plans;
using ProfileScaler.Input;

namespace ProfileScaler.Cli;

/// <summary>Parses a command line, runs its command, and turns bad input into one message and exit code 2.</summary>
internal static class Tool
{
    private const int FramesShown = 6;

    public static RootCommand Commands()
    {
        var root = new RootCommand("Says how much a program's tests prove about the way it is really used.")
        {
            new InstrumentCommand(),
            new RunCommand(),
            new TestCommand(),
            new CollectCommand(),
            new MergeCommand(),
            new ExportCommand(),
            new ShowCommand(),
            new CompareCommand(),
            new WorstCaseCommand(),
            new FairCommand(),
            new RecommendCommand(),
            new ReportCommand(),
            new GraphCommand(),
            new Command("bound", "Say what failure-free tests allow one to claim.")
            {
                new BoundTestsCommand(),
                new BoundClassesCommand(),
                new BoundTimeCommand(),
                new BoundGrowthCommand(),
                new BoundSystemCommand(),
            },
            new Command("plan", "Say how many tests a claim takes, and how to spend them.")
            {
                new PlanTestsCommand(),
                new PlanClassesCommand(),
                new PlanSystemCommand(),
                new PlanRolloutCommand(),
            },
        };
        HelpWithExample.Install(root, "compare --test test.psprof --field field.psprof");
        return root;
    }

    public static int Run(string[] arguments, Terminal terminal) => Run(Commands(), arguments, terminal);

    public static int Run(RootCommand root, string[] arguments, Terminal terminal)
    {
        // A child's arguments may start with '@', so there are no response files.
        var parsed = root.Parse(
            arguments.Length > 0 ? arguments : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            return parsed.Errors.Count > 0
                ? throw new BadInputException(
                    $"{UsageError.Of(parsed)} See '{HelpWithExample.PathOf(parsed.CommandResult.Command)} --help'."
                )
                : parsed.Invoke(new ToolConfiguration(terminal));
        }
        catch (Exception failure) when (failure is BadInputException or IOException or UnauthorizedAccessException)
        {
            terminal.Say($"error: {failure.Message}");
            return ExitCodes.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Say("Interrupted. Nothing was written.");
            return ExitCodes.Interrupted;
        }
        catch (Exception fault)
        {
            terminal.Say(
                $"error: this is a fault in profilescaler, not in your input. Please report it with these details: {Details(fault.GetBaseException())}"
            );
            return ExitCodes.Fault;
        }
    }

    private static string Details(Exception fault)
    {
        var places = new StackTrace(fault)
            .GetFrames()
            .Select(frame => frame.GetMethod())
            .Select(method => $"{method?.DeclaringType?.Name}.{method?.Name}");
        return $"{fault.GetType().Name}: {fault.Message.ReplaceLineEndings(" ")} (in {string.Join(" < ", places.Take(FramesShown))})";
    }
}

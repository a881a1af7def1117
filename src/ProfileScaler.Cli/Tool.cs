using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Cli.Commands;
using ProfileScaler.Cli.Commands.Bounds;
using ProfileScaler.Cli.Commands.Plans;
using ProfileScaler.Input;

namespace ProfileScaler.Cli;

/// <summary>Parses a command line, runs its command, and turns any failure into one message and an exit code.</summary>
internal static class Tool
{
    private const int FramesShown = 6;

    /// <summary>The tree of all commands, in the order in which help lists them.</summary>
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
            new PickCommand(),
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
            new PublishStepCommand(),
        };
        HelpWithExample.Install(root, "compare --test test.psprof --field field.psprof");
        return root;
    }

    public static int Run(string[] arguments, Terminal terminal) => Run(Commands(), arguments, terminal);

    public static int Run(RootCommand root, string[] arguments, Terminal terminal)
    {
        // A child's arguments may start with '@', which the parser would take for a file of more arguments.
        var noResponseFiles = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var words = arguments.Length > 0 ? arguments : ["--help"];
        try
        {
            var parsed = root.Parse(PublishStepCommand.WithArgumentsFromFile(words), noResponseFiles);
            if (parsed.Errors.Count > 0)
            {
                var command = HelpWithExample.PathOf(parsed.CommandResult.Command);
                throw new BadInputException($"{UsageError.Of(parsed)} See '{command} --help'.");
            }

            return parsed.Invoke(new ToolConfiguration(terminal));
        }
        catch (Exception failure) when (RanOutOfMemory(failure))
        {
            terminal.Say(
                "error: there is not enough memory for this input. "
                    + "Give the process more, as by raising its container's limit, or use a smaller input."
            );
            return ExitCodes.BadInput;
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
                "error: this is a fault in profilescaler, not in your input. "
                    + $"Please report it with these details: {Details(fault.GetBaseException())}"
            );
            return ExitCodes.Fault;
        }
    }

    /// <summary>
    /// Parallel work, and readers that take any failure for damage, wrap the cause in other exceptions.
    /// </summary>
    private static bool RanOutOfMemory(Exception? failure) =>
        failure switch
        {
            null => false,
            OutOfMemoryException => true,
            AggregateException several => several.InnerExceptions.Any(RanOutOfMemory),
            _ => RanOutOfMemory(failure.InnerException),
        };

    /// <summary>The exception on one line: its type, its message and its innermost stack frames.</summary>
    private static string Details(Exception fault)
    {
        var message = fault.Message.ReplaceLineEndings(" ");
        var frames = new StackTrace(fault).GetFrames().Take(FramesShown);
        var callers = string.Join(" < ", frames.Select(MethodName));
        return $"{fault.GetType().Name}: {message} (in {callers})";
    }

    private static string MethodName(StackFrame frame)
    {
        var method = frame.GetMethod();
        return $"{method?.DeclaringType?.Name}.{method?.Name}";
    }
}

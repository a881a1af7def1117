using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ProfileScaler.Cli;

/// <summary>The standard help, followed by an example of the command.</summary>
internal sealed class HelpWithExample(HelpAction standard, string rootExample) : SynchronousCommandLineAction
{
    private const int Width = 80;

    /// <summary>Asking for help is not an error, even though required options are then missing.</summary>
    public override bool ClearsParseErrors => true;

    /// <summary>Replaces the action of <c>--help</c>, for the root command and all those under it.</summary>
    public static void Install(RootCommand root, string example)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample(new HelpAction { MaxWidth = Width }, example);
    }

    /// <summary>The words that start a command, such as "profilescaler bound tests".</summary>
    public static string PathOf(Command command)
    {
        if (command.Parents.FirstOrDefault() is Command parent)
        {
            return $"{PathOf(parent)} {command.Name}";
        }

        return "profilescaler";
    }

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var example = ExampleOf(parseResult.CommandResult.Command);
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {example}");
        return exitCode;
    }

    private string ExampleOf(Command command)
    {
        if (command is RootCommand)
        {
            return $"profilescaler {rootExample}";
        }

        if (command is ToolCommand toolCommand)
        {
            return $"{PathOf(toolCommand)} {toolCommand.Example}";
        }

        // A group of commands, such as "bound", shows the example of its first.
        var first = command.Subcommands.OfType<ToolCommand>().First();
        return ExampleOf(first);
    }
}

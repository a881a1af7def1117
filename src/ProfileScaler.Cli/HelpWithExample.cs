using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ProfileScaler.Cli;

/// <summary>The standard help, followed by an example of the command.</summary>
internal sealed class HelpWithExample(HelpAction standard, string rootExample) : SynchronousCommandLineAction
{
    private const int Width = 80;

    public override bool ClearsParseErrors => true;

    public static void Install(RootCommand root, string example)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample(new HelpAction { MaxWidth = Width }, example);
    }

    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : "profilescaler";

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var shown =
            command is RootCommand ? null : command as ToolCommand ?? command.Subcommands.OfType<ToolCommand>().First();
        parseResult.InvocationConfiguration.Output.WriteLine(
            $"Example:\n  {(shown is null ? $"profilescaler {rootExample}" : $"{PathOf(shown)} {shown.Example}")}"
        );
        return exitCode;
    }
}

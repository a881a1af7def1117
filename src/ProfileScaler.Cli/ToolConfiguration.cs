using System.CommandLine;

namespace ProfileScaler.Cli;

/// <summary>Carries the terminal through the command-line parser to the command.</summary>
internal sealed class ToolConfiguration : InvocationConfiguration
{
    public ToolConfiguration(Terminal terminal)
    {
        Terminal = terminal;
        Output = terminal.Output;
        Error = terminal.Error;

        // Exceptions must reach Tool.Run, which turns each into a message and an exit code.
        EnableDefaultExceptionHandler = false;
    }

    public Terminal Terminal { get; }
}

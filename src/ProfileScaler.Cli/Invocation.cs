using System.CommandLine;

namespace ProfileScaler.Cli;

/// <summary>What a command was given, and where it answers.</summary>
internal sealed class Invocation(ParseResult parsed)
{
    public Terminal Terminal => ((ToolConfiguration)parsed.InvocationConfiguration).Terminal;

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public T Get<T>(Option<T> required) => parsed.GetRequiredValue(required);

    public T? Find<T>(Option<T> option) => parsed.GetValue(option);

    public double Level(Option<double?> confidence) =>
        parsed.GetValue(confidence) ?? Reliability.ConfidenceLevel.Default;

    public string[] All(Option<string[]> repeated) => parsed.GetValue(repeated) ?? [];
}

/// <summary>Carries the terminal through the parser to the command.</summary>
internal sealed class ToolConfiguration : InvocationConfiguration
{
    public ToolConfiguration(Terminal terminal) =>
        (Terminal, Output, Error, EnableDefaultExceptionHandler) = (terminal, terminal.Output, terminal.Error, false);

    public Terminal Terminal { get; }
}

using System.CommandLine;

namespace ProfileScaler.Cli;

/// <summary>
/// The values of one command's options. Each comes from the command line, unless it has been replaced by values from
/// <c>profilescaler.json</c>, which the option's own parser then reads as it would a flag's.
/// </summary>
internal sealed class OptionValues(ParseResult commandLine)
{
    private readonly Dictionary<Option, ParseResult> replaced = [];

    public ParseResult CommandLine => commandLine;

    public Command Command => commandLine.CommandResult.Command;

    /// <summary>Parses values as if each had been given to the option, and nothing else to the command.</summary>
    public static ParseResult ParseAlone(Command command, Option option, IEnumerable<string> values)
    {
        // With '=', a value that starts with a dash cannot be taken for another option.
        string[] words = [.. values.Select(value => $"{option.Name}={value}")];
        return command.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>The command's option of this name, or null if it declares none.</summary>
    public Option? Named(string name) => Command.Options.FirstOrDefault(option => option.Name == name);

    public T? Of<T>(Option<T> option) => SourceOf(option).GetValue(option);

    public T Required<T>(Option<T> option) => SourceOf(option).GetRequiredValue(option);

    /// <summary>The value of the option of this name and type, or the type's default if there is none.</summary>
    public T? Of<T>(string name) => Named(name) is Option<T> option ? Of(option) : default;

    /// <summary>Whether an option was given on the command line, and not only in <c>profilescaler.json</c>.</summary>
    public bool IsTyped(Option option) => IsGivenIn(commandLine, option);

    public bool Has(Option option) => IsGivenIn(SourceOf(option), option);

    public bool Has(string name) => Named(name) is { } option && Has(option);

    /// <summary>The option's values as they were written. There are none if it is not declared or not given.</summary>
    public string[] TextsOf(string name)
    {
        var option = Named(name);
        var tokens = option is null ? null : SourceOf(option).GetResult(option)?.Tokens;
        return tokens is null ? [] : [.. tokens.Select(token => token.Value)];
    }

    /// <summary>Gives the option these values. With none, it is as if the option had not been given.</summary>
    public void Replace(Option option, IEnumerable<string> values) =>
        replaced[option] = ParseAlone(Command, option, values);

    private static bool IsGivenIn(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private ParseResult SourceOf(Option option) => replaced.GetValueOrDefault(option, commandLine);
}

using System.CommandLine;
using System.CommandLine.Parsing;
using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// Makes command-line options of each kind: text, switch, count, number and choice. Numbers may be written as
/// <c>95%</c> or <c>1e6</c>. A placeholder is the word that stands for the value in help, as FILE in <c>--out FILE</c>.
/// </summary>
internal static class Flags
{
    public static Option<string> Required(string name, string placeholder, string description) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Required = true,
        };

    public static Option<string?> Optional(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    public static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name)
        {
            HelpName = placeholder,
            Description = $"{description} May be repeated.",
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    /// <summary>An option that takes a whole number, no smaller than <paramref name="least"/>.</summary>
    public static Option<long?> Count(string name, string description, long least = 1, bool required = false)
    {
        return new(name)
        {
            HelpName = "N",
            Description = description,
            Required = required,
            CustomParser = Parse,
        };

        long? Parse(ArgumentResult argument)
        {
            var isCount = NumberText.TryParseCountOption(argument.Tokens[0].Value, out var count);
            if (isCount && count >= least)
            {
                return count;
            }

            var isTooLarge = NumberText.TryParseOption(argument.Tokens[0].Value, out var size) && size >= long.MaxValue;
            var range = isTooLarge ? $"up to the limit of {long.MaxValue}" : $"of at least {least}";
            Refuse(argument, name, $"a whole number {range}, such as 1000 or 1e6");
            return null;
        }
    }

    public static Option<double?> Positive(string name, string placeholder, string description) =>
        Number(name, placeholder, description, number => number > 0, "a number above 0, such as 250 or 1e6");

    /// <summary>An option that takes a number strictly between 0 and 1.</summary>
    public static Option<double?> Probability(string name, string placeholder, string description) =>
        Number(
            name,
            placeholder,
            description,
            number => number is > 0 and < 1,
            "a probability between 0 and 1, such as 0.95, 95% or 1e-3"
        );

    /// <summary>
    /// An option that takes any number that passes a test. <paramref name="expected"/> describes those numbers in the
    /// error message.
    /// </summary>
    public static Option<double?> Number(
        string name,
        string placeholder,
        string description,
        Func<double, bool> isAllowed,
        string expected
    )
    {
        return new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = Parse,
        };

        double? Parse(ArgumentResult argument)
        {
            var isNumber = NumberText.TryParseOption(argument.Tokens[0].Value, out var number);
            if (isNumber && isAllowed(number))
            {
                return number;
            }

            Refuse(argument, name, expected);
            return null;
        }
    }

    /// <summary>An option that takes the name of one of these enum members, in upper or lower case.</summary>
    public static Option<T> Choice<T>(string name, string description, params T[] choices)
        where T : struct, Enum
    {
        var byWord = choices.ToDictionary(
            choice => choice.ToString().ToLowerInvariant(),
            StringComparer.OrdinalIgnoreCase
        );
        return new(name)
        {
            HelpName = string.Join('|', byWord.Keys),
            Description = description,
            CustomParser = Parse,
        };

        T Parse(ArgumentResult argument)
        {
            if (byWord.TryGetValue(argument.Tokens[0].Value, out var chosen))
            {
                return chosen;
            }

            Refuse(argument, name, Wording.List(byWord.Keys, "or"));
            return default;
        }
    }

    /// <summary>Marks the option as required, and returns it.</summary>
    public static Option<T> AsRequired<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>Records a parse error, which stops the command from running.</summary>
    private static void Refuse(ArgumentResult argument, string name, string expected)
    {
        var given = argument.Tokens[0].Value;
        var refused = given.Length > Numeral.MaxLength ? $"more than {Numeral.MaxLength} characters" : $"'{given}'";
        argument.AddError($"{name} takes {expected}, not {refused}.");
    }
}

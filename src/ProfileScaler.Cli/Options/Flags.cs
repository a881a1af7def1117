using System.CommandLine;
using System.CommandLine.Parsing;
using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Cli.Options;

/// <summary>The kinds of option that commands share. Numbers may be written as <c>95%</c> or <c>1e6</c>.</summary>
internal static class Flags
{
    public static Option<string> Required(string name, string value, string description) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Required = true,
        };

    public static Option<string?> Optional(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name)
        {
            HelpName = value,
            Description = $"{description} May be repeated.",
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<long?> Count(string name, string description, long least = 1, bool required = false) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            Required = required,
            CustomParser = given =>
                NumberText.TryParseCountOption(given.Tokens[0].Value, out var count) && count >= least
                    ? count
                    : Refuse<long?>(given, name, $"a whole number of at least {least}, such as 1000 or 1e6"),
        };

    public static Option<double?> Positive(string name, string value, string description) =>
        Number(name, value, description, number => number > 0, "a number above 0");

    public static Option<double?> Probability(string name, string value, string description) =>
        Number(
            name,
            value,
            description,
            number => number is > 0 and < 1,
            "a probability between 0 and 1, such as 0.95, 95% or 1e-3"
        );

    public static Option<double?> Number(
        string name,
        string value,
        string description,
        Func<double, bool> isAllowed,
        string expected
    ) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = given =>
                NumberText.TryParseOption(given.Tokens[0].Value, out var number) && isAllowed(number)
                    ? number
                    : Refuse<double?>(given, name, expected),
        };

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
            CustomParser = given =>
                byWord.TryGetValue(given.Tokens[0].Value, out var choice)
                    ? choice
                    : Refuse<T>(given, name, Wording.List(byWord.Keys, "or")),
        };
    }

    public static Option<double?> Confidence() =>
        Probability("--confidence", "C", "The confidence level (default 95%).");

    public static Option<double?> Target() =>
        Probability("--target", "Q", "The bound on the probability of failure on demand to reach.");

    public static Option<long?> Failures() =>
        Count("--failures", "How many of the tests failed (default 0).", least: 0);

    public static Option<double?> Uncertainty() =>
        Number(
            "--uncertainty",
            "D",
            "How much higher any class's probability may be.",
            shift => shift is >= 0 and <= 1,
            "a number from 0 to 1"
        );

    public static Option<T> AsRequired<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static Option<DecimalMark> Decimal() =>
        Choice("--decimal", "The decimal mark of tables where it is ambiguous.", DecimalMark.Point, DecimalMark.Comma);

    public static Option<string[]> Sources() =>
        Repeated("--source", "DIR", "A folder in which to look for source files.");

    public static Option<string[]> Modules() =>
        Repeated("--module", "PROFILE", "A profile of module tests, which adds to the evidence.");

    public static Option<double?> Faults() =>
        Positive("--faults", "N", "The estimated number of faults, for the bound N/(eT).");

    private static T? Refuse<T>(ArgumentResult given, string name, string expected)
    {
        given.AddError($"{name} takes {expected}, not '{given.Tokens[0].Value}'.");
        return default;
    }
}

using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;
using ProfileScaler.Scaling;

namespace ProfileScaler.Cli.Options;

/// <summary>Reads a budget for further testing, which is a number of runs or a time such as 10min.</summary>
internal static class BudgetText
{
    /// <summary>A little over 1e15, the round figure that the error message gives.</summary>
    private const long MostRuns = 1L << 50;

    /// <summary>About three years.</summary>
    private const double MostSeconds = 1e8;

    // The first suffix that fits is taken, so "ms" must come before "s".
    private static readonly TimeUnit[] Units =
    [
        new("ms", Seconds: 0.001),
        new("s", Seconds: 1),
        new("min", Seconds: 60),
        new("m", Seconds: 60),
        new("h", Seconds: 3600),
        new("d", Seconds: 86_400),
    ];

    /// <summary>A copy of the options, with the runs or the time that the text gives.</summary>
    public static RecommendationOptions Apply(string text, RecommendationOptions options)
    {
        var isCount = NumberText.TryParseCountOption(text, out var runs);
        if (isCount && runs <= MostRuns)
        {
            return options with { Runs = runs };
        }

        var seconds = ParseSeconds(text);
        if (seconds is > 0 and <= MostSeconds)
        {
            return options with { Time = TimeSpan.FromSeconds(seconds.Value) };
        }

        throw new BadInputException(
            $"--budget takes a whole number of runs up to 1e15, or a time such as 90s, 10min or 2h, not '{text}'."
        );
    }

    /// <summary>The time in seconds, or null if the text is not a number followed by a unit.</summary>
    private static double? ParseSeconds(string text)
    {
        var unit = Array.Find(Units, candidate => text.EndsWith(candidate.Suffix, StringComparison.Ordinal));
        if (unit is null)
        {
            return null;
        }

        var amountText = text[..^unit.Suffix.Length].Trim();
        if (!NumberText.TryParseOption(amountText, out var amount))
        {
            return null;
        }

        return amount * unit.Seconds;
    }

    /// <summary>A unit of time: how it is written after a number, and how long it is.</summary>
    private sealed record TimeUnit(string Suffix, double Seconds);
}

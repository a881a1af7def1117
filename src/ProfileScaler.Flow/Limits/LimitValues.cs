using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Flow.Limits;

/// <summary>Reads the <c>limit</c> of one entry of a limits file, and checks that it suits the entry's kind.</summary>
internal static class LimitValues
{
    /// <summary>The limit, or null if the entry states none.</summary>
    /// <param name="kind">The entry's kind.</param>
    /// <param name="limit">The value of its <c>limit</c> property.</param>
    /// <param name="where">Names the entry in a message.</param>
    /// <exception cref="BadInputException">The value does not suit the kind.</exception>
    public static double? Read(LimitKind kind, JsonElement limit, string where)
    {
        if (limit.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        if (kind is LimitKind.Defensive or LimitKind.Initialization)
        {
            return ReadMark(limit, where);
        }

        var number = NumberIn(limit);
        if (number is null || !IsAllowed(kind, number.Value))
        {
            throw Unsuitable(limit, where, AllowedNumbers(kind));
        }

        return number;
    }

    /// <summary>A mark that is false says nothing, just as one that is null.</summary>
    private static double? ReadMark(JsonElement limit, string where) =>
        limit.ValueKind switch
        {
            JsonValueKind.True => LimitEntry.MarkIsSet,
            JsonValueKind.False => null,
            _ => throw Unsuitable(limit, where, "true or false"),
        };

    /// <summary>A JSON number, or a number in quotes as it would be typed in an option. Otherwise, null.</summary>
    private static double? NumberIn(JsonElement limit)
    {
        if (limit.ValueKind == JsonValueKind.Number)
        {
            var isNumber = limit.TryGetDouble(out var number);
            return isNumber && double.IsFinite(number) ? number : null;
        }

        if (limit.ValueKind == JsonValueKind.String)
        {
            var isNumber = NumberText.TryParseOption(limit.GetString()!, out var number);
            return isNumber ? number : null;
        }

        return null;
    }

    private static bool IsAllowed(LimitKind kind, double number) =>
        kind switch
        {
            // A limit on calls is a rate for each demand, so it may be a fraction.
            LimitKind.Calls => number >= 0,
            LimitKind.Recursion => double.IsInteger(number) && number >= 1 && number <= LimitsFile.DeepestRecursion,
            _ => double.IsInteger(number) && number >= 0,
        };

    /// <summary>Says in words what <see cref="IsAllowed"/> accepts.</summary>
    private static string AllowedNumbers(LimitKind kind) =>
        kind switch
        {
            LimitKind.Calls => "a number, 0 or more",
            LimitKind.Recursion => "a whole number from 1 to 1,000,000",
            _ => "a whole number, 0 or more",
        };

    private static BadInputException Unsuitable(JsonElement limit, string where, string expected) =>
        new($"{where}: the limit is {limit.GetRawText()}. Write {expected}, or null if it is not known.");
}

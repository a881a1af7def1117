using System.Text.RegularExpressions;

namespace ProfileScaler.Flow.Graphs;

/// <summary>Says that a condition holds or fails. One that has its own "is" does not get a second.</summary>
internal static partial class ConditionClause
{
    private const string Is = " is ";
    private const string Not = "not ";

    /// <summary>As in "n > 2 is false", "done is not null" or "(a is null || b) is true".</summary>
    public static string Of(string condition, bool holds)
    {
        var value = holds ? "true" : "false";
        var sides = condition.Split(Is);
        if (sides.Length == 1)
        {
            return $"{condition} is {value}";
        }

        if (sides is not [var operand, var pattern] || !IsSimple(operand) || !IsSimple(pattern))
        {
            return $"({condition}) is {value}";
        }

        var opposite = pattern.StartsWith(Not, StringComparison.Ordinal) ? pattern[Not.Length..] : Not + pattern;
        return operand + Is + (holds ? pattern : opposite);
    }

    /// <summary>Whether one side of an "is" is all of one piece, so that a "not" turns the whole condition.</summary>
    private static bool IsSimple(string side)
    {
        var bracketsMatch = side.Count("([{".Contains) == side.Count(")]}".Contains);
        var quotesMatch = side.Count(character => character == '"') % 2 == 0;
        return bracketsMatch && quotesMatch && !OperatorOrCut().IsMatch(side);
    }

    [GeneratedRegex(@"[&|^=…]| \?| and | or |\.\.\.")]
    private static partial Regex OperatorOrCut();
}

using System.Globalization;

namespace ProfileScaler.Runtime.Tests;

/// <summary>Names test cases. It calls no <c>ToString</c> of the user's, which would be counted and could have effects.</summary>
internal sealed class TestNames
{
    private const int LongestText = 100;
    private const int MostItems = 10;

    private readonly Dictionary<string, int> occurrences = [];

    public string Of(object?[] call)
    {
        var abridged = false;
        var name = $"{call[0] as string ?? call[0]!.GetType().ToString()}.{call[1]}";
        if (call.Length > 2)
        {
            name += $"({string.Join(", ", call.Skip(2).Select(argument => Describe(argument, ref abridged)))})";
        }

        return abridged ? Numbered(name) : name;
    }

    // Cases that differ only in what the name leaves out are told apart by their order.
    private string Numbered(string name)
    {
        lock (occurrences)
        {
            occurrences.TryGetValue(name, out var earlier);
            occurrences[name] = earlier + 1;
            return $"{name} #{earlier + 1}";
        }
    }

    private static string Describe(object? value, ref bool abridged)
    {
        if (Literal(value) is { } literal)
        {
            return literal;
        }

        if (
            value is Array { Length: <= MostItems } array
            && array.Cast<object?>().Select(Literal).ToList() is var items
            && !items.Contains(null)
        )
        {
            return $"[{string.Join(", ", items)}]";
        }

        abridged = true;
        return value!.GetType().Name;
    }

    private static string? Literal(object? value) =>
        value switch
        {
            null => "null",
            bool truth => truth ? "true" : "false",
            char character => $"'{character}'",
            string { Length: <= LongestText } text => $"\"{text}\"",
            Type type => $"typeof({type})",
            DateTime or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            Enum or decimal or TimeSpan or Guid => Convert.ToString(value, CultureInfo.InvariantCulture),
            _ => value.GetType().IsPrimitive ? Convert.ToString(value, CultureInfo.InvariantCulture) : null,
        };
}

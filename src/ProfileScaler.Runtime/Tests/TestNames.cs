using System.Globalization;

namespace ProfileScaler.Runtime.Tests;

/// <summary>
/// Names test cases. It calls no <c>ToString</c> of the user's, which would be counted and could have effects.
/// </summary>
internal sealed class TestNames
{
    private const int LongestText = 100;
    private const int MostItems = 10;

    private readonly Dictionary<string, int> occurrences = [];

    public string Of(string type, string method, object?[] arguments)
    {
        if (arguments.Length == 0)
        {
            return $"{type}.{method}";
        }

        var spelt = Array.ConvertAll(arguments, SpellOut);
        var shown = spelt.Select((text, index) => text ?? arguments[index]!.GetType().Name);
        var name = $"{type}.{method}({string.Join(", ", shown)})";
        return spelt.Contains(null) ? Numbered(name) : name;
    }

    /// <summary>A short, simple value or a short array of them as text. Null for anything else.</summary>
    private static string? SpellOut(object? value)
    {
        if (value is not Array { Length: <= MostItems } array)
        {
            return Literal(value);
        }

        var items = array.Cast<object?>().Select(Literal).ToList();
        return items.Contains(null) ? null : $"[{string.Join(", ", items)}]";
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
}

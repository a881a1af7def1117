using System.Text.Json;
using System.Text.RegularExpressions;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>
/// Lays out the properties of a JSON object for people, knowing only their shapes. Simple values make one list of
/// figures. After it, each object and each array of objects makes a table.
/// </summary>
internal static partial class JsonLayout
{
    private const int MostRows = 200;

    public static List<Part> PartsOf(List<JsonProperty> properties)
    {
        List<(string Name, string Value)> facts = [];
        List<Part> tables = [];
        foreach (var property in properties)
        {
            if (!IsSimple(property.Value))
            {
                var isObject = property.Value.ValueKind == JsonValueKind.Object;
                tables.Add(isObject ? TableOfObject(property) : TableOfArray(property));
                continue;
            }

            var text = Text(property.Value);
            if (text.Length > 0)
            {
                facts.Add((Label(property.Name), text));
            }
        }

        return [new Facts(facts), .. tables];
    }

    /// <summary>A table with a row for each of the object's properties.</summary>
    private static Listing TableOfObject(JsonProperty property)
    {
        var title = Label(property.Name);
        var entries = property.Value.EnumerateObject().ToList();
        Column[] columns = [Column.Text("Name"), Column.Number(title)];
        return Listing.Top(title, columns, entries, MostRows, entry => [entry.Name, Text(entry.Value)]);
    }

    /// <summary>A table with a row for each object in the array, and a column for each simple property.</summary>
    private static Listing TableOfArray(JsonProperty property)
    {
        var rows = property.Value.EnumerateArray().Where(row => row.ValueKind == JsonValueKind.Object).ToList();
        var cells = rows.Take(MostRows).SelectMany(row => row.EnumerateObject());
        var firstCellOfEachKey = cells.Where(cell => IsSimple(cell.Value)).DistinctBy(cell => cell.Name).ToList();
        var keys = firstCellOfEachKey.ConvertAll(cell => cell.Name);
        var columns = firstCellOfEachKey.ConvertAll(ColumnFor);
        return Listing.Top(Label(property.Name), columns, rows, MostRows, row => Cells(row, keys));
    }

    private static Column ColumnFor(JsonProperty cell) =>
        new(Label(cell.Name), IsNumber: cell.Value.ValueKind != JsonValueKind.String);

    private static string[] Cells(JsonElement row, List<string> keys) => [.. keys.Select(key => CellText(row, key))];

    private static string CellText(JsonElement row, string key) =>
        row.TryGetProperty(key, out var value) ? Text(value) : "";

    /// <summary>Whether a value fits in one cell: it is neither an object nor an array that holds one.</summary>
    private static bool IsSimple(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => false,
            JsonValueKind.Array => value.EnumerateArray().All(item => item.ValueKind != JsonValueKind.Object),
            _ => true,
        };

    // The JSON does not say which way a figure may safely be rounded, so a number keeps all its digits.
    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!,
            JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(Text)),
            JsonValueKind.Null => "none",
            _ => value.GetRawText(),
        };

    /// <summary>Turns a key such as <c>totalTests</c> into a label such as "Total tests".</summary>
    private static string Label(string key)
    {
        if (key.Length == 0)
        {
            return key;
        }

        var restWithSpaces = CapitalLetter().Replace(key[1..], " $0");
        return char.ToUpperInvariant(key[0]) + restWithSpaces.ToLowerInvariant();
    }

    [GeneratedRegex("[A-Z]")]
    private static partial Regex CapitalLetter();
}

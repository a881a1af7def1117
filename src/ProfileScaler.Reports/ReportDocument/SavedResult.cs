using System.Text.Json;
using System.Text.RegularExpressions;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The JSON that <c>bound</c> or <c>plan</c> printed, laid out again for people.</summary>
internal sealed partial record SavedResult(string Path, string Answer, List<Part> Parts, List<string> Warnings)
{
    private const int MostRows = 200;

    public string? Assumptions =>
        Parts.OfType<Facts>().SelectMany(facts => facts.Items).FirstOrDefault(item => item.Name == "Assumptions").Value;

    public static SavedResult Read(string path)
    {
        const string Fix = "Save one with 'profilescaler bound ... --json > FILE', or the same with 'plan'.";
        try
        {
            List<string> warnings = [];
            using var json = JsonDocument.Parse(TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path), warnings));
            return
                json.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("answer", out var answer)
                && answer.ValueKind == JsonValueKind.String
                ? new SavedResult(
                    path,
                    answer.GetString()!,
                    [
                        .. Describe([
                            .. root.EnumerateObject().Where(property => property.Name is not ("answer" or "reasons")),
                        ]),
                    ],
                    warnings
                )
                : throw new BadInputException($"{path} is not a result of 'bound' or 'plan'. {Fix}");
        }
        catch (JsonException cause)
        {
            throw new BadInputException($"{path}, line {cause.LineNumber + 1}: this is not valid JSON. {Fix}", cause);
        }
    }

    private static IEnumerable<Part> Describe(List<JsonProperty> properties)
    {
        yield return new Facts([
            .. properties
                .Where(property => IsPlain(property.Value) && Text(property.Value).Length > 0)
                .Select(property => (Label(property.Name), Text(property.Value))),
        ]);
        foreach (var property in properties.Where(property => !IsPlain(property.Value)))
        {
            var title = Label(property.Name);
            if (property.Value.ValueKind == JsonValueKind.Object)
            {
                yield return Listing.Top(
                    title,
                    [Column.Text("Name"), new(title)],
                    [.. property.Value.EnumerateObject()],
                    MostRows,
                    entry => [entry.Name, Text(entry.Value)]
                );
                continue;
            }

            var rows = property.Value.EnumerateArray().Where(row => row.ValueKind == JsonValueKind.Object).ToList();
            var columns = rows.Take(MostRows)
                .SelectMany(row => row.EnumerateObject())
                .Where(cell => IsPlain(cell.Value))
                .DistinctBy(cell => cell.Name)
                .ToList();
            yield return Listing.Top(
                title,
                columns.ConvertAll(cell => new Column(Label(cell.Name), cell.Value.ValueKind != JsonValueKind.String)),
                rows,
                MostRows,
                row => [.. columns.Select(column => row.TryGetProperty(column.Name, out var cell) ? Text(cell) : "")]
            );
        }
    }

    private static bool IsPlain(JsonElement value) =>
        value.ValueKind != JsonValueKind.Object
        && (
            value.ValueKind != JsonValueKind.Array
            || value.EnumerateArray().All(item => item.ValueKind != JsonValueKind.Object)
        );

    // Nothing here says which way a figure may safely be rounded, so it keeps all its digits.
    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!,
            JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(Text)),
            JsonValueKind.Null => "none",
            _ => value.GetRawText(),
        };

    private static string Label(string key) =>
        key.Length == 0 ? key : char.ToUpperInvariant(key[0]) + WordStart().Replace(key[1..], " $0").ToLowerInvariant();

    [GeneratedRegex("[A-Z]")]
    private static partial Regex WordStart();
}

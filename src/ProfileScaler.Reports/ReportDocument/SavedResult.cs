using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reports.ReportDocument;

/// <summary>The JSON that <c>bound</c> or <c>plan</c> printed, read from a file and laid out for people.</summary>
/// <param name="Path">The file.</param>
/// <param name="Answer">The result in one sentence.</param>
/// <param name="Parts">Its other properties, as figures and tables.</param>
/// <param name="Warnings">The warnings that were saved with it, and those from reading the file.</param>
internal sealed record SavedResult(string Path, string Answer, List<Part> Parts, List<string> Warnings)
{
    private const string HowToSave = "Save one with 'profilescaler bound ... --json > FILE', or the same with 'plan'.";

    /// <summary>The text of the JSON's <c>assumptions</c>, or null if it has none.</summary>
    public string? Assumptions
    {
        get
        {
            var facts = Parts.OfType<Facts>().SelectMany(part => part.Items);
            var assumptions = facts.Where(fact => fact.Name == "Assumptions");
            return assumptions.Select(fact => fact.Value).FirstOrDefault();
        }
    }

    /// <exception cref="BadInputException">The file cannot be read, or does not hold such a result.</exception>
    public static SavedResult Read(string path)
    {
        List<string> warnings = [];
        using var json = Parse(path, warnings);
        var answer = AnswerIn(json.RootElement);
        if (answer is null)
        {
            throw new BadInputException($"{path} is not a result of 'bound' or 'plan'. {HowToSave}");
        }

        var fileName = System.IO.Path.GetFileName(path);
        warnings.AddRange(WarningsIn(json.RootElement).Select(warning => $"{fileName}: {warning}"));

        // The answer and warnings are shown apart, and "reasons" only repeats by key what "reason" says.
        var details = json
            .RootElement.EnumerateObject()
            .Where(property => property.Name is not ("answer" or "warnings" or "reasons"));
        return new SavedResult(path, answer, JsonLayout.PartsOf([.. details]), warnings);
    }

    private static JsonDocument Parse(string path, List<string> warnings)
    {
        var utf8 = TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path), warnings);
        try
        {
            return JsonDocument.Parse(utf8);
        }
        catch (JsonException cause)
        {
            var line = cause.LineNumber + 1;
            throw new BadInputException($"{path}, line {line}: this is not valid JSON. {HowToSave}", cause);
        }
    }

    private static IEnumerable<string> WarningsIn(JsonElement root)
    {
        if (!root.TryGetProperty("warnings", out var saved) || saved.ValueKind == JsonValueKind.Null)
        {
            return [];
        }

        if (saved.ValueKind != JsonValueKind.Array)
        {
            return [saved.ToString()];
        }

        return saved.EnumerateArray().Select(warning => warning.ToString());
    }

    private static string? AnswerIn(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("answer", out var answer))
        {
            return null;
        }

        return answer.ValueKind == JsonValueKind.String ? answer.GetString() : null;
    }
}

using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Numbers;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Flow.Limits;

/// <summary>Reads a limits file as people edit it: in any encoding, with comments and trailing commas.</summary>
internal static class LimitsReader
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public static ImmutableArray<LimitEntry> Read(string path, int newestVersion)
    {
        try
        {
            using var json = JsonDocument.Parse(
                TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path, InputFile.LargestJsonBytes), []),
                Lenient
            );
            if (
                Property(json.RootElement, "version") is not { ValueKind: JsonValueKind.Number } version
                || Property(json.RootElement, "limits") is not { ValueKind: JsonValueKind.Array } limits
            )
            {
                throw new BadInputException(
                    $"{path} is not a limits file: it needs a \"version\" and a list of \"limits\". Write one with 'worst-case --write-limits'."
                );
            }

            if (version.GetDouble() > newestVersion)
            {
                throw new BadInputException($"{path} has format version {version}, which needs a newer profilescaler.");
            }

            ImmutableArray<LimitEntry> entries =
            [
                .. limits.EnumerateArray().Select((entry, index) => Entry(entry, $"{path}, limit {index + 1}")),
            ];
            return
                entries.CountBy(entry => (entry.Kind, entry.Key)).FirstOrDefault(uses => uses.Value > 1)
                    is { Value: > 1 } repeated
                ? throw new BadInputException($"{path} has two limits for '{repeated.Key.Key}'. Keep one.")
                : entries;
        }
        catch (JsonException cause)
        {
            var where = cause.LineNumber is { } line ? $"{path}, line {line + 1}" : path;
            throw new BadInputException(
                $"{where}: this is not valid JSON. {cause.Message.Split(" LineNumber:")[0]}",
                cause
            );
        }
    }

    private static LimitEntry Entry(JsonElement entry, string where)
    {
        var word = Text(entry, "kind")?.Replace("isation", "ization", StringComparison.OrdinalIgnoreCase);
        var kinds = Enum.GetValues<LimitKind>();
        var index = Array.FindIndex(kinds, kind =>
            LimitsFile.Word(kind).Equals(word, StringComparison.OrdinalIgnoreCase)
        );
        if (index < 0 || Text(entry, "key") is not { Length: > 0 } key || Property(entry, "limit") is not { } limit)
        {
            throw new BadInputException(
                $"{where}: it needs a \"key\", a \"limit\", and a \"kind\" that is {Wording.List(kinds.Select(LimitsFile.Word), "or")}."
            );
        }

        return new LimitEntry(kinds[index], key, Limit(kinds[index], limit, $"{where} ('{key}')"))
        {
            Where = Text(entry, "where"),
            Note = Text(entry, "note"),
        };
    }

    private static double? Limit(LimitKind kind, JsonElement limit, string where)
    {
        double? number =
            limit.ValueKind == JsonValueKind.Number && limit.TryGetDouble(out var exact) && double.IsFinite(exact)
                ? exact
            : limit.ValueKind == JsonValueKind.String && NumberText.TryParseOption(limit.GetString()!, out var typed)
                ? typed
            : null;
        var (isValid, expected) = kind switch
        {
            LimitKind.Defensive or LimitKind.Initialization => (
                limit.ValueKind is JsonValueKind.True or JsonValueKind.False,
                "true or false"
            ),
            LimitKind.Calls => (number >= 0, "a number, 0 or more"),
            LimitKind.Recursion => (
                number is >= 1 and <= LimitsFile.DeepestRecursion && double.IsInteger(number.Value),
                "a whole number from 1 to 1,000,000"
            ),
            _ => (number >= 0 && double.IsInteger(number.Value), "a whole number, 0 or more"),
        };
        return isValid || limit.ValueKind == JsonValueKind.Null
            ? limit.ValueKind == JsonValueKind.True
                ? 1
                : number
            : throw new BadInputException(
                $"{where}: the limit is {limit.GetRawText()}. Write {expected}, or null if it is not known."
            );
    }

    private static string? Text(JsonElement entry, string name) =>
        Property(entry, name) is { ValueKind: JsonValueKind.String } text ? text.GetString()!.Trim() : null;

    private static JsonElement? Property(JsonElement entry, string name) =>
        entry.ValueKind == JsonValueKind.Object
            ? entry
                .EnumerateObject()
                .Where(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(property => (JsonElement?)property.Value)
                .FirstOrDefault()
            : null;
}

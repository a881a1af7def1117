using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// Reads a limits file as people edit it: in any encoding, with comments and trailing commas, and with the names of
/// properties and kinds in any case.
/// </summary>
internal static class LimitsReader
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <exception cref="BadInputException">The file is missing, malformed, or of a newer version.</exception>
    public static ImmutableArray<LimitEntry> Read(string path, int newestVersion)
    {
        List<string> encodingWarnings = [];
        try
        {
            var bytes = InputFile.ReadAllBytes(path, InputFile.LargestJsonBytes);
            var utf8 = TextEncoding.ToUtf8(path, bytes, encodingWarnings);
            using var json = JsonDocument.Parse(utf8, Lenient);
            return ReadDocument(json.RootElement, path, newestVersion);
        }
        catch (JsonException cause)
        {
            throw NotJson(path, cause, encodingWarnings);
        }
        catch (InvalidOperationException cause)
        {
            // The parser accepts any escape, and fails only when it is asked for the text.
            throw new BadInputException(
                $@"{path} has a \u escape that is half of a character, such as \ud800. Write the whole character.",
                cause
            );
        }
    }

    private static ImmutableArray<LimitEntry> ReadDocument(JsonElement document, string path, int newestVersion)
    {
        var version = Property(document, "version");
        if (version.ValueKind != JsonValueKind.Number)
        {
            throw NotALimitsFile(path);
        }

        var limits = Property(document, "limits");
        if (limits.ValueKind != JsonValueKind.Array)
        {
            throw NotALimitsFile(path);
        }

        if (version.GetDouble() > newestVersion)
        {
            throw new BadInputException($"{path} has format version {version}, which needs a newer profilescaler.");
        }

        var entries = new List<LimitEntry>();
        foreach (var entry in limits.EnumerateArray())
        {
            entries.Add(ReadEntry(entry, where: $"{path}, limit {entries.Count + 1}"));
        }

        RequireNoDuplicates(entries, path);
        return [.. entries];
    }

    private static LimitEntry ReadEntry(JsonElement entry, string where)
    {
        var kind = KindNamed(Text(entry, "kind"));
        if (kind is null)
        {
            throw IncompleteEntry(where, "kind");
        }

        var key = Text(entry, "key");
        if (string.IsNullOrEmpty(key))
        {
            throw IncompleteEntry(where, "key");
        }

        var limit = Property(entry, "limit");
        if (limit.ValueKind == JsonValueKind.Undefined)
        {
            throw IncompleteEntry(where, "limit");
        }

        var value = LimitValues.Read(kind.Value, limit, $"{where} ('{key}')");
        return new LimitEntry(kind.Value, key, value) { Where = Text(entry, "where"), Note = Text(entry, "note") };
    }

    private static LimitKind? KindNamed(string? word)
    {
        var inAmericanSpelling = word?.Replace("isation", "ization", StringComparison.OrdinalIgnoreCase);
        foreach (var kind in Enum.GetValues<LimitKind>())
        {
            if (LimitsFile.Word(kind).Equals(inAmericanSpelling, StringComparison.OrdinalIgnoreCase))
            {
                return kind;
            }
        }

        return null;
    }

    private static void RequireNoDuplicates(List<LimitEntry> entries, string path)
    {
        foreach (var (name, uses) in entries.CountBy(entry => (entry.Kind, entry.Key)))
        {
            if (uses > 1)
            {
                throw new BadInputException($"{path} has two limits for '{name.Key}'. Keep one.");
            }
        }
    }

    /// <summary>The trimmed text of a property, or null if it is missing or is not a string.</summary>
    private static string? Text(JsonElement owner, string name)
    {
        var value = Property(owner, name);
        return value.ValueKind == JsonValueKind.String ? value.GetString()!.Trim() : null;
    }

    /// <summary>The value of a property, or if there is none, an element whose kind is Undefined.</summary>
    private static JsonElement Property(JsonElement owner, string name)
    {
        if (owner.ValueKind != JsonValueKind.Object)
        {
            return default;
        }

        foreach (var property in owner.EnumerateObject())
        {
            if (property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return property.Value;
            }
        }

        return default;
    }

    private static BadInputException NotJson(string path, JsonException cause, List<string> encodingWarnings)
    {
        // The parser counts lines from 0, and ends its message with that count, which would only confuse.
        var where = cause.LineNumber is null ? path : $"{path}, line {cause.LineNumber + 1}";
        var problem = string.Join(' ', [cause.Message.Split(" LineNumber:")[0], .. encodingWarnings]);
        return new BadInputException($"{where}: this is not valid JSON. {problem}", cause);
    }

    private static BadInputException NotALimitsFile(string path) =>
        new(
            $"{path} is not a limits file: it needs a \"version\" and a list of \"limits\". "
                + "The version is a number, without quotes. "
                + "Write one with 'worst-case --write-limits'."
        );

    private static BadInputException IncompleteEntry(string where, string faulty)
    {
        var kinds = Wording.List(Enum.GetValues<LimitKind>().Select(LimitsFile.Word), "or");
        return new BadInputException(
            $"{where}: it needs a \"key\", a \"limit\", and a \"kind\" that is {kinds}. " + $"Mend its \"{faulty}\"."
        );
    }
}

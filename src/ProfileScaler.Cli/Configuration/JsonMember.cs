using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Cli.Configuration;

/// <summary>
/// A key of a JSON file with its value. Unlike <see cref="JsonDocument"/>, it keeps the line, so that a message can
/// point to it.
/// </summary>
/// <param name="Name">The key.</param>
/// <param name="Line">The line of the key, counted from 1.</param>
/// <param name="Value">The value.</param>
/// <param name="Members">If the value is an object, its keys in order, with any that are repeated.</param>
internal sealed record JsonMember(string Name, int Line, JsonElement Value, ImmutableArray<JsonMember> Members)
{
    private const long LargestBytes = 1 << 20;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Reads a file that holds one object, in any encoding, with comments and trailing commas.</summary>
    /// <exception cref="BadInputException">The file is missing, or is not such an object.</exception>
    public static ImmutableArray<JsonMember> ReadObject(string path, Action<string> warn)
    {
        List<string> warnings = [];
        var utf8 = TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path, LargestBytes), warnings);
        warnings.ForEach(warn);

        var reader = new Utf8JsonReader(utf8, Lenient);
        try
        {
            var isBlank = utf8.AsSpan().Trim(" \t\r\n"u8).IsEmpty;
            if (!isBlank)
            {
                reader.Read();
            }

            if (reader.TokenType != JsonTokenType.StartObject)
            {
                throw new BadInputException($$"""{{path}} must hold one JSON object, such as { "faults": 1 }.""");
            }

            var members = ReadMembers(ref reader, utf8);

            // This fails if anything but comments follows the object.
            reader.Read();
            return members;
        }
        catch (JsonException cause)
        {
            // The parser counts lines from 0, and ends its message with that count, which would only confuse.
            var problem = cause.Message.Split(" LineNumber:")[0];
            throw new BadInputException($"{path}, line {cause.LineNumber + 1}: not valid JSON. {problem}", cause);
        }
        catch (InvalidOperationException cause)
        {
            var line = LineOf(reader, utf8);
            throw new BadInputException($@"{path}, line {line}: a \u escape is only half of a character.", cause);
        }
    }

    /// <summary>Reads from the start of an object to its end.</summary>
    private static ImmutableArray<JsonMember> ReadMembers(ref Utf8JsonReader reader, ReadOnlySpan<byte> utf8)
    {
        List<JsonMember> members = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            var line = LineOf(reader, utf8);
            reader.Read();

            // A copy of the reader keeps its place, so the value can be read twice.
            var inside = reader;
            var value = JsonElement.ParseValue(ref reader);
            var inner = value.ValueKind == JsonValueKind.Object ? ReadMembers(ref inside, utf8) : [];
            RequireWholeCharacters(value);
            members.Add(new JsonMember(name, line, value, inner));
        }

        return [.. members];
    }

    /// <summary>The parser accepts any escape, and fails only when it is asked for the text.</summary>
    private static void RequireWholeCharacters(JsonElement value)
    {
        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        foreach (var text in items.Where(item => item.ValueKind == JsonValueKind.String))
        {
            _ = text.GetString();
        }
    }

    private static int LineOf(Utf8JsonReader reader, ReadOnlySpan<byte> utf8) =>
        utf8[..(int)reader.TokenStartIndex].Count((byte)'\n') + 1;
}

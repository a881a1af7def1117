using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Flow.Limits;

/// <summary>Writes a limits file for a person to fill in, with a few lines of help at its top.</summary>
internal static class LimitsWriter
{
    private static readonly string[] Help =
    [
        "Replace each null limit that you can vouch for, and pass this file with --limits. "
            + "A mean is a hint, never a limit.",
        "loop: the most times that the body starts, each time the loop is reached.",
        "recursion: the most calls of the group's methods, all counted together, on the stack at once.",
        "calls: the most calls of the method per demand, from all callers.",
        "repeats: the most handlers in one delegate, enumerations of one sequence, or runs of a filter in one call.",
        "defensive: true if the code cannot run. initialization: true if it runs once in a process.",
    ];

    // Keys quote source code, whose < and & must stay readable.
    private static readonly JsonWriterOptions Readable = new()
    {
        Indented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Write(string path, int version, ImmutableArray<LimitEntry> entries) =>
        OutputFile.Write(path, stream => WriteDocument(stream, version, entries));

    private static void WriteDocument(Stream stream, int version, ImmutableArray<LimitEntry> entries)
    {
        using var json = new Utf8JsonWriter(stream, Readable);
        json.WriteStartObject();
        json.WriteNumber("version", version);

        json.WriteStartArray("help");
        foreach (var line in Help)
        {
            json.WriteStringValue(line);
        }

        json.WriteEndArray();

        json.WriteStartArray("limits");
        foreach (var entry in entries)
        {
            WriteEntry(json, entry);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteEntry(Utf8JsonWriter json, LimitEntry entry)
    {
        json.WriteStartObject();
        json.WriteString("kind", LimitsFile.Word(entry.Kind));
        json.WriteString("key", entry.Key);
        json.WritePropertyName("limit");
        json.WriteRawValue(LimitAsJson(entry));
        if (entry.ObservedMean is not null)
        {
            json.WriteNumber("observedMean", entry.ObservedMean.Value);
        }

        WriteUnlessEmpty(json, "where", entry.Where);
        WriteUnlessEmpty(json, "note", entry.Note);
        json.WriteEndObject();
    }

    private static string LimitAsJson(LimitEntry entry)
    {
        if (entry.Limit is null)
        {
            return "null";
        }

        if (entry.IsMark)
        {
            return "true";
        }

        return entry.Limit.Value.ToString("R", CultureInfo.InvariantCulture);
    }

    private static void WriteUnlessEmpty(Utf8JsonWriter json, string name, string? text)
    {
        if (!string.IsNullOrEmpty(text))
        {
            json.WriteString(name, text);
        }
    }
}

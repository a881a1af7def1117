using System.Text.Encodings.Web;
using System.Text.Json;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Flow;

/// <summary>One line of a limits file. A mark that is set has the limit 1.</summary>
internal sealed record LimitEntry(LimitKind Kind, string Key, double? Limit)
{
    public string? Where { get; init; }

    public double? ObservedMean { get; init; }

    public string? Note { get; init; }

    public bool IsMark => Kind is LimitKind.Defensive or LimitKind.Initialization;
}

/// <summary>The user's loop bounds, recursion depths, call rates and marks. docs/worst-case.md describes the format.</summary>
public sealed class LimitsFile
{
    internal const int DeepestRecursion = 1_000_000;
    private const int Version = 1;

    private static readonly string[] Help =
    [
        "Replace each null limit that you can vouch for, and pass this file with --limits. A mean is a hint, never a limit.",
        "loop: the most times that the body starts, each time the loop is reached.",
        "recursion: the most calls of the group's methods, all counted together, on the stack at once.",
        "calls: the most calls of the method per demand, from all callers.",
        "repeats: the most handlers in one delegate, or enumerations of one sequence.",
        "defensive: true if the code cannot run. initialization: true if it runs once in a process.",
    ];

    internal LimitsFile(string path, ImmutableArray<LimitEntry> entries) => (Path, Entries) = (path, entries);

    internal string Path { get; }

    internal ImmutableArray<LimitEntry> Entries { get; }

    /// <summary>Reads a limits file.</summary>
    /// <exception cref="BadInputException">It is missing or malformed.</exception>
    public static LimitsFile Read(string path) => new(path, LimitsReader.Read(path, Version));

    internal static string Word(LimitKind kind) => kind.ToString().ToLowerInvariant();

    internal void Write() => OutputFile.Write(Path, stream =>
        {
            using var json = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            );
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteStartArray("help");
            Array.ForEach(Help, json.WriteStringValue);
            json.WriteEndArray();
            json.WriteStartArray("limits");
            foreach (var entry in Entries)
            {
                Write(json, entry);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        });

    private static void Write(Utf8JsonWriter json, LimitEntry entry)
    {
        json.WriteStartObject();
        json.WriteString("kind", Word(entry.Kind));
        json.WriteString("key", entry.Key);
        json.WritePropertyName("limit");
        json.WriteRawValue(
            entry.Limit is not { } limit ? "null"
            : entry.IsMark ? "true"
            : limit.ToString("R", System.Globalization.CultureInfo.InvariantCulture)
        );
        if (entry.ObservedMean is { } mean)
        {
            json.WriteNumber("observedMean", mean);
        }

        foreach (
            var (name, text) in new[] { ("where", entry.Where), ("note", entry.Note) }.Where(field =>
                !string.IsNullOrEmpty(field.Item2)
            )
        )
        {
            json.WriteString(name, text);
        }

        json.WriteEndObject();
    }
}

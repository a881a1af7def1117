using System.Text.Json;
using System.Text.Json.Nodes;
using ProfileScaler.Input;

namespace ProfileScaler.Testing;

/// <summary>Reads a settings file that people edit by hand.</summary>
internal static class JsonSettings
{
    public static JsonObject Read(string path)
    {
        try
        {
            var lenient = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
            };
            return JsonNode.Parse(File.ReadAllText(path), documentOptions: lenient) as JsonObject ?? [];
        }
        catch (JsonException cause)
        {
            throw new BadInputException(
                $"{Path.GetFileName(path)} is not valid JSON. Mend line {cause.LineNumber + 1}.",
                cause
            );
        }
    }
}

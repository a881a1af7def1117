using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>One assembly that a <c>deps.json</c> lists.</summary>
/// <param name="FileName">Its name in the output folder.</param>
/// <param name="Type">Where it came from: <c>project</c>, <c>package</c>, <c>runtimepack</c> or <c>reference</c>.</param>
/// <param name="PackagePath">For a package, its path in the NuGet cache.</param>
internal sealed record Dependency(string FileName, string? Type, string? PackagePath);

/// <summary>Reads the <c>deps.json</c> files of a build's output folder.</summary>
internal static class DependencyManifest
{
    public static List<Dependency> In(string folder) =>
        [.. Directory.EnumerateFiles(folder, "*.deps.json").SelectMany(Read)];

    private static List<Dependency> Read(string path)
    {
        try
        {
            var text = TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path, InputFile.LargestJsonBytes), []);
            using var json = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip }
            );
            var libraries = json.RootElement.GetProperty("libraries");
            return
            [
                .. from target in json.RootElement.GetProperty("targets").EnumerateObject()
                from library in target.Value.EnumerateObject()
                where library.Value.TryGetProperty("runtime", out _)
                let details = libraries.GetProperty(library.Name)
                from asset in library.Value.GetProperty("runtime").EnumerateObject()
                select new Dependency(
                    Path.GetFileName(asset.Name),
                    details.GetProperty("type").GetString(),
                    details.TryGetProperty("path", out var package) ? $"{package.GetString()}/{asset.Name}" : null
                ),
            ];
        }
        catch (Exception cause) when (cause is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new BadInputException($"{path} is not a valid deps.json file. Build the program again.", cause);
        }
    }
}

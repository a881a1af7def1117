using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>One assembly that a <c>deps.json</c> lists.</summary>
/// <param name="FileName">Its name in the output folder.</param>
/// <param name="Type">Its origin: <c>project</c>, <c>package</c>, <c>runtimepack</c> or <c>reference</c>.</param>
/// <param name="PackagePath">For a package, its path in the NuGet cache, and otherwise null.</param>
internal sealed record Dependency(string FileName, string? Type, string? PackagePath);

/// <summary>Reads the <c>deps.json</c> files, in which a build lists the assemblies that its program loads.</summary>
internal static class DependencyManifest
{
    /// <summary>The assemblies that the manifests directly in a folder list.</summary>
    public static List<Dependency> In(string folder) =>
        [.. Directory.EnumerateFiles(folder, "*.deps.json").SelectMany(Read)];

    /// <summary>The files in the NuGet cache of the package assemblies that a folder's manifests list.</summary>
    public static IEnumerable<string> CachedPackageFiles(string folder)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(home, ".nuget", "packages");
        var packagePaths = In(folder).Select(dependency => dependency.PackagePath).OfType<string>();
        return packagePaths.Select(path => Path.Combine(cache, path)).Where(File.Exists);
    }

    private static List<Dependency> Read(string path)
    {
        try
        {
            var text = TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path, InputFile.LargestJsonBytes), []);
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
            using var json = JsonDocument.Parse(text, options);
            return [.. Dependencies(json.RootElement)];
        }
        catch (Exception cause) when (cause is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new BadInputException($"{path} is not a valid deps.json file. Build the program again.", cause);
        }
    }

    // The file lists each library twice: under "targets" with its files, and under "libraries" with its origin.
    private static IEnumerable<Dependency> Dependencies(JsonElement manifest)
    {
        var origins = manifest.GetProperty("libraries");
        var targets = manifest.GetProperty("targets").EnumerateObject();
        foreach (var library in targets.SelectMany(target => target.Value.EnumerateObject()))
        {
            if (!library.Value.TryGetProperty("runtime", out var files))
            {
                continue;
            }

            var origin = origins.GetProperty(library.Name);
            var isPackaged = origin.TryGetProperty("path", out var packageFolder);
            foreach (var file in files.EnumerateObject())
            {
                var packagePath = isPackaged ? $"{packageFolder.GetString()}/{file.Name}" : null;
                yield return new Dependency(
                    Path.GetFileName(file.Name),
                    origin.GetProperty("type").GetString(),
                    packagePath
                );
            }
        }
    }
}

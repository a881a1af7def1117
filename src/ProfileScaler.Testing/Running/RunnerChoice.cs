using System.Text.Json.Nodes;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Running;

/// <summary>Which runner <c>dotnet test</c> will use. It goes by the <c>global.json</c> above its working folder.</summary>
internal sealed record RunnerChoice(bool IsPlatform, string WorkingFolder)
{
    private const string Platform = "Microsoft.Testing.Platform";

    public static RunnerChoice For(BuiltProject suite, string scratch)
    {
        var file = SettingsAbove(suite.Project);
        var settings = file is null ? [] : JsonSettings.Read(file);
        var chosen = Platform.Equals(
            (settings["test"] as JsonObject)?["runner"]?.ToString(),
            StringComparison.OrdinalIgnoreCase
        );
        if (suite.NeedsPlatform && !chosen)
        {
            settings["test"] = new JsonObject { ["runner"] = Platform };
            File.WriteAllText(Path.Combine(scratch, "global.json"), settings.ToJsonString());
            return new RunnerChoice(IsPlatform: true, scratch);
        }

        // Where it makes no other difference, the user's folder keeps the meaning of relative paths in their arguments.
        var here = Environment.CurrentDirectory;
        return new RunnerChoice(
            chosen,
            SettingsAbove(Path.Combine(here, "global.json")) == file ? here : Path.GetDirectoryName(suite.Project)!
        );
    }

    private static string? SettingsAbove(string path) =>
        Mirror.FoldersAbove(path).Select(folder => Path.Combine(folder, "global.json")).FirstOrDefault(File.Exists);
}

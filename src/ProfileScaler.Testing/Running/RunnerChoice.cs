using System.Diagnostics;
using System.Text.Json.Nodes;
using ProfileScaler.Input.Files;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Which runner <c>dotnet test</c> will use. It goes by the <c>global.json</c> above its working folder.
/// </summary>
/// <param name="IsPlatform">Whether it is Microsoft.Testing.Platform, as opposed to VSTest.</param>
/// <param name="WorkingFolder">The folder in which <c>dotnet test</c> makes that choice.</param>
internal sealed record RunnerChoice(bool IsPlatform, string WorkingFolder)
{
    private const string Platform = "Microsoft.Testing.Platform";
    private const string SettingsName = "global.json";

    /// <param name="test">The test project.</param>
    /// <param name="scratch">A folder in which a <c>global.json</c> of our own may be written.</param>
    public static RunnerChoice For(BuiltProject test, string scratch)
    {
        var file = SettingsFor(test.Folder);
        var settings = file is null ? [] : JsonSettings.Read(file);
        var runner = (settings["test"] as JsonObject)?["runner"]?.ToString();
        var choosesPlatform = Platform.Equals(runner, StringComparison.OrdinalIgnoreCase);
        if (!choosesPlatform && NeedsPlatform(test))
        {
            settings["test"] = new JsonObject { ["runner"] = Platform };
            File.WriteAllText(Path.Combine(scratch, SettingsName), settings.ToJsonString());
            return new RunnerChoice(IsPlatform: true, scratch);
        }

        // The user's own folder keeps the meaning of relative paths in their arguments, so it is used if it can be.
        var here = Environment.CurrentDirectory;
        return new RunnerChoice(choosesPlatform, SettingsFor(here) == file ? here : test.Folder);
    }

    private static bool NeedsPlatform(BuiltProject test) =>
        test.IsPlatformApplication && (test.IsBridgedToPlatform || !AlsoRunsUnderVSTest(test.Output));

    // From version 2, Microsoft.Testing.Platform refuses to be run by VSTest.
    private static bool AlsoRunsUnderVSTest(string output)
    {
        var platform = Path.Combine(output, $"{Platform}.dll");
        var isRefused = File.Exists(platform) && FileVersionInfo.GetVersionInfo(platform).FileMajorPart >= 2;
        return File.Exists(Path.Combine(output, "testhost.dll")) && !isRefused;
    }

    private static string? SettingsFor(string folder)
    {
        var candidates = Paths.FoldersAbove(folder).Prepend(folder).Select(each => Path.Combine(each, SettingsName));
        return candidates.FirstOrDefault(File.Exists);
    }
}

using System.Text.Json;
using ProfileScaler.Input;

namespace ProfileScaler.Source.Projects;

/// <summary>Builds a project elsewhere, so that its own <c>bin</c> and <c>obj</c> stay as they are.</summary>
internal static class ProjectBuilder
{
    /// <summary>Returns the output folder, which is inside <paramref name="artifacts"/>.</summary>
    public static string Build(
        string project,
        string configuration,
        string? framework,
        string artifacts,
        CancellationToken cancellation
    )
    {
        var output = Path.Combine(artifacts, "output");
        string[] settings =
        [
            MSBuild.Property("Configuration", configuration),
            MSBuild.Property("ArtifactsPath", artifacts),
            MSBuild.Property("OutDir", output + Path.DirectorySeparatorChar),
            MSBuild.Property("CopyLocalLockFileAssemblies", "true"),
            MSBuild.Property("GeneratePackageOnBuild", "false"),
        ];

        // A restore that is told the framework would force it on the projects that this one refers to.
        var restored = MSBuild.Run(
            project,
            [.. settings, "-target:Restore", "-getProperty:TargetFramework,TargetFrameworks"],
            cancellation
        );
        framework = ChooseFramework(project, restored, framework);
        MSBuild.Run(
            project,
            [
                .. settings,
                "-target:Build",
                .. framework is null ? [] : new[] { MSBuild.Property("TargetFramework", framework) },
            ],
            cancellation
        );
        return output;
    }

    private static string? ChooseFramework(string project, string propertiesJson, string? wanted)
    {
        using var json = JsonDocument.Parse(propertiesJson[propertiesJson.IndexOf('{', StringComparison.Ordinal)..]);
        var frameworks = json
            .RootElement.GetProperty("Properties")
            .EnumerateObject()
            .SelectMany(property =>
                property
                    .Value.GetString()!
                    .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
            .Distinct()
            .ToList();
        return (wanted is null ? frameworks.Count <= 1 : frameworks.Contains(wanted))
            ? wanted ?? frameworks.FirstOrDefault()
            : throw new BadInputException(
                $"{project} targets {Wording.List(frameworks)}. Choose one of them with --framework."
            );
    }
}

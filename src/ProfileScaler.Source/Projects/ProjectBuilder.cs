using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Source.Projects;

/// <summary>
/// Builds a project or solution just as <c>dotnet build</c> does: in place, incrementally, and with no setting of ours.
/// What is counted is then the user's own program. Where its files went is asked afterwards, in a run that builds
/// nothing.
/// </summary>
/// <param name="input">The full path of the project or solution.</param>
/// <param name="configuration">The configuration, such as Release.</param>
/// <param name="properties">The user's own <c>-property:</c> arguments.</param>
internal sealed class ProjectBuilder(string input, string configuration, IReadOnlyList<string> properties)
{
    private const string DescribeFile = "Describe.targets";

    private readonly string[] settings = [.. properties, MSBuild.Property("Configuration", configuration)];

    /// <summary>The frameworks that a project targets. It must not be a solution.</summary>
    public List<string> Frameworks(CancellationToken cancellation)
    {
        var output = MSBuild.Run(input, [.. settings, "-getProperty:TargetFramework,TargetFrameworks"], cancellation);

        // Warnings can come before the JSON.
        using var json = JsonDocument.Parse(output[output.IndexOf('{', StringComparison.Ordinal)..]);
        var values = json.RootElement.GetProperty("Properties").EnumerateObject();
        var lists = string.Join(';', values.Select(property => property.Value.GetString()));
        return [.. lists.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Distinct()];
    }

    /// <param name="framework">The one framework of a project to build, or null for all.</param>
    /// <param name="restore">Whether to restore packages first.</param>
    /// <param name="cancellation">Stops the build.</param>
    /// <exception cref="BadInputException">The build fails.</exception>
    public void Build(string? framework, bool restore, CancellationToken cancellation)
    {
        string[] build = [.. settings, "-maxCpuCount"];
        if (framework is null)
        {
            MSBuild.Run(input, restore ? [.. build, "-restore"] : build, cancellation);
            return;
        }

        // A restore that is told the framework would force it on the projects that this one refers to.
        if (restore)
        {
            MSBuild.Run(input, [.. build, "-target:Restore"], cancellation);
        }

        MSBuild.Run(input, [.. build, MSBuild.Property("TargetFramework", framework)], cancellation);
    }

    /// <summary>Each framework of the input's projects, and of all that they refer to. Some may not be built.</summary>
    public List<BuiltProject> Describe(CancellationToken cancellation)
    {
        using var folder = new TemporaryFolder();
        var targets = ExtractTargets(folder.Path);
        string[] describe =
        [
            .. settings,
            "-target:ProfileScalerDescribe",
            MSBuild.Property("CustomAfterMicrosoftCommonTargets", targets),
            MSBuild.Property("CustomAfterMicrosoftCommonCrossTargetingTargets", targets),
        ];
        MSBuild.Run(input, describe, cancellation);

        // A project of a solution is described again for each project that refers to it. The solution's word comes
        // first.
        var described = Directory.GetFiles(folder.Path, "*.facts").Select(path => new BuiltProject(path));
        return
        [
            .. described
                .OrderBy(project => project.Project, StringComparer.Ordinal)
                .ThenBy(project => project.Framework, StringComparer.Ordinal)
                .ThenByDescending(project => project.IsAskedFor)
                .DistinctBy(project => (project.Project, project.Framework)),
        ];
    }

    private static string ExtractTargets(string folder)
    {
        using var resource = typeof(ProjectBuilder).Assembly.GetManifestResourceStream(DescribeFile)!;
        using var file = File.Create(Path.Combine(folder, DescribeFile));
        resource.CopyTo(file);
        return file.Name;
    }
}

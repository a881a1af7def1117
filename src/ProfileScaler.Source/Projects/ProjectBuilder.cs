using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Source.Projects;

/// <summary>
/// Builds a project or solution just as <c>dotnet build</c> does: in place, incrementally, and with no setting of ours.
/// What is counted is then the user's own program. Where its files went is asked afterwards, in a step that builds
/// nothing.
/// </summary>
/// <param name="input">The full path of the project or solution.</param>
/// <param name="configuration">The configuration, such as Release.</param>
/// <param name="properties">The user's own <c>-property:</c> arguments.</param>
internal sealed class ProjectBuilder(string input, string configuration, IReadOnlyList<string> properties)
{
    private const string DescribeFile = "Describe.targets";
    private const string BuildAndDescribeFile = "BuildAndDescribe.proj";

    private readonly string[] settings = [.. properties, MSBuild.Property("Configuration", configuration)];

    /// <summary>The most projects to build at once, if the user has said.</summary>
    public int? MostAtOnce { get; init; }

    /// <summary>
    /// One processor is left to the compiler, which is a process of its own and uses several threads. With two
    /// processors, MSBuild then needs no second process, whose start costs more than it saves.
    /// </summary>
    private static int UsualMostAtOnce => Math.Max(1, Environment.ProcessorCount - 1);

    private string[] BuildSettings => [.. settings, $"-maxCpuCount:{MostAtOnce ?? UsualMostAtOnce}"];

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

    /// <summary>Builds the input, and returns what <see cref="Describe"/> does.</summary>
    /// <param name="framework">
    /// The one framework of a project to build, or null for all. Nothing is built if the project lacks it.
    /// </param>
    /// <param name="restore">Whether to restore packages first.</param>
    /// <param name="cancellation">Stops the build.</param>
    /// <exception cref="BadInputException">The build fails.</exception>
    public List<BuiltProject> Build(string? framework, bool restore, CancellationToken cancellation)
    {
        // A response file's arguments, such as its targets, are meant for a run on the user's own file.
        if (MSBuild.ResponseFiles(input).Count > 0)
        {
            BuildByItself(framework, restore, cancellation);
            return Describe(cancellation);
        }

        using var folder = new TemporaryFolder();
        Extract(DescribeFile, folder.Path);
        List<string> arguments =
        [
            .. BuildSettings,
            MSBuild.Property("ProfileScalerInput", input),
            MSBuild.Property("ProfileScalerWanted", framework ?? ""),
            // A response file above the temporary folder could be anyone's.
            "-noAutoResponse",
        ];
        if (restore)
        {
            arguments.Add("-restore");
        }

        MSBuild.RunFor(input, Extract(BuildAndDescribeFile, folder.Path), arguments, cancellation);
        return DescribedIn(folder.Path);
    }

    /// <summary>Each framework of the input's projects, and of all that they refer to. Some may not be built.</summary>
    public List<BuiltProject> Describe(CancellationToken cancellation)
    {
        using var folder = new TemporaryFolder();
        var targets = Extract(DescribeFile, folder.Path);
        string[] describe =
        [
            .. settings,
            "-target:ProfileScalerDescribe",
            MSBuild.Property("CustomAfterMicrosoftCommonTargets", targets),
            MSBuild.Property("CustomAfterMicrosoftCommonCrossTargetingTargets", targets),
        ];
        MSBuild.Run(input, describe, cancellation);
        return DescribedIn(folder.Path);
    }

    // A project of a solution is described again if a project that refers to it has another configuration. The
    // solution's word comes first.
    private static List<BuiltProject> DescribedIn(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*.facts")
                .Select(path => new BuiltProject(path))
                .OrderBy(project => project.Project, StringComparer.Ordinal)
                .ThenBy(project => project.Framework, StringComparer.Ordinal)
                .ThenByDescending(project => project.IsAskedFor)
                .DistinctBy(project => (project.Project, project.Framework)),
        ];

    private static string Extract(string name, string folder)
    {
        using var resource = typeof(ProjectBuilder).Assembly.GetManifestResourceStream(name)!;
        using var file = File.Create(Path.Combine(folder, name));
        resource.CopyTo(file);
        return file.Name;
    }

    /// <summary>
    /// Takes the steps of BuildAndDescribe.proj that come before describing, each in a run of its own.
    /// </summary>
    private void BuildByItself(string? framework, bool restore, CancellationToken cancellation)
    {
        var frameworks = framework is null ? [] : Frameworks(cancellation);
        var isPlainBuild = framework is null || frameworks.SequenceEqual([framework]);
        if (isPlainBuild)
        {
            MSBuild.Run(input, restore ? [.. BuildSettings, "-restore"] : BuildSettings, cancellation);
            return;
        }

        // A restore that is told the framework would force it on the projects that this one refers to.
        if (restore)
        {
            MSBuild.Run(input, [.. BuildSettings, "-target:Restore"], cancellation);
        }

        if (frameworks.Contains(framework!))
        {
            MSBuild.Run(input, [.. BuildSettings, MSBuild.Property("TargetFramework", framework!)], cancellation);
        }
    }
}

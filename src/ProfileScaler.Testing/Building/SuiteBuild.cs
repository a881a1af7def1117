using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Source.Projects;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Building;

/// <summary>A project or solution, built in a temporary folder so that its own <c>bin</c> and <c>obj</c> stay as they are.</summary>
/// <param name="Projects">All that was built.</param>
/// <param name="Suites">The test projects to run.</param>
/// <param name="Settings">The properties with which MSBuild finds this build again.</param>
internal sealed record SuiteBuild(
    IReadOnlyList<BuiltProject> Projects,
    IReadOnlyList<BuiltProject> Suites,
    IReadOnlyList<string> Settings
)
{
    public static SuiteBuild Of(
        string input,
        RunnerArguments arguments,
        string workspace,
        CancellationToken cancellation
    )
    {
        string[] settings =
        [
            .. arguments.Properties,
            MSBuild.Property("UseArtifactsOutput", "false"),
            MSBuild.Property("CustomAfterDirectoryBuildProps", Extract("Elsewhere.props", workspace)),
            MSBuild.Property("CustomBeforeMicrosoftCommonTargets", Extract("Elsewhere.targets", workspace)),
            MSBuild.Property("GeneratePackageOnBuild", "false"),
        ];
        string[] build = [.. settings, MSBuild.Property("Configuration", arguments.Configuration ?? "Debug")];
        MSBuild.Run(input, [.. build, "-restore", "-target:Build", "-maxCpuCount"], cancellation);

        var mirror = Path.Combine(workspace, "mirror");
        List<BuiltProject> projects =
        [
            .. Directory
                .EnumerateFiles(workspace, "project.psfacts", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(BuiltProject.Read),
        ];
        if (projects.Find(project => !Paths.IsWithin(project.Assembly, mirror)) is { } stray)
        {
            throw new BadInputException(
                $"{stray.Project} insists on building into {stray.Output}, where nothing is ever instrumented. Remove the setting of OutDir that does this."
            );
        }

        Mirror.LinkSiblings(input, projects, mirror);
        return new SuiteBuild(projects, ChooseSuites(input, projects, arguments.Framework), settings);
    }

    private static List<BuiltProject> ChooseSuites(string input, List<BuiltProject> projects, string? framework)
    {
        var suites = projects.FindAll(project =>
            project.IsTest
            && !project.Framework.StartsWith("netstandard", StringComparison.Ordinal)
            && (
                ProjectFile.IsSolution(input)
                || Path.GetFileName(project.Project).Equals(Path.GetFileName(input), StringComparison.OrdinalIgnoreCase)
            )
        );
        if (suites.Count == 0)
        {
            throw new BadInputException(
                $"No tests were found: {input} holds no test project. Name a project or solution that 'dotnet test' runs."
            );
        }

        return suites.FindAll(suite => framework is null || suite.Framework == framework) is { Count: > 0 } chosen
            ? chosen
            : throw new BadInputException(
                $"No test project targets {framework}. Choose {Wording.List(suites.Select(suite => suite.Framework), "or")}."
            );
    }

    private static string Extract(string name, string folder)
    {
        using var resource = typeof(SuiteBuild).Assembly.GetManifestResourceStream(name)!;
        using var file = File.Create(Path.Combine(folder, name));
        resource.CopyTo(file);
        return file.Name;
    }
}

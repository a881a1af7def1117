using ProfileScaler.Source.Projects;
using ProfileScaler.Tests.Support;
using ProfileScaler.Tests.Testing;

namespace ProfileScaler.Tests.Source;

/// <summary>The building of one framework of testdata/Builds/Shared, which has two.</summary>
[BuildsPrograms]
public sealed class ProjectBuilderTests : IDisposable
{
    // The target leaves a record of what the build saw, in place of compiling.
    private const string Witness = """
        <Project>
          <PropertyGroup><TestTfmsInParallel>false</TestTfmsInParallel></PropertyGroup>
          <Target Name="Build">
            <WriteLinesToFile File="seen.txt" Lines="$(TargetFramework) $(Configuration) $(Flavour)
              [$(ProfileScalerInput)$(ProfileScalerWanted)]" />
            <Error Condition="$(CustomAfterMicrosoftCommonTargets.EndsWith('Describe.targets'))" Text="Imported." />
          </Target>
        </Project>
        """;

    private readonly UserTree tree = new("Builds");

    public ProjectBuilderTests() => tree.Write("Directory.Build.targets", Witness);

    public void Dispose() => tree.Dispose();

    [Fact]
    public void The_build_sees_only_the_users_settings_and_every_framework_is_described()
    {
        var projects = Build("net10.0", "-property:Flavour=mint");

        Assert.Equal("net10.0 Release mint []", Seen());
        Assert.Equal(["net10.0", "netstandard2.0"], projects.Select(project => project.Framework));
        Assert.All(projects, project =>
            Assert.Equal(
                (true, true, false),
                (project.IsAskedFor, project.BuildsInParallel, project.TestsFrameworksInParallel)
            )
        );
    }

    [Fact]
    public void A_response_file_applies_as_it_does_to_the_users_own_build()
    {
        tree.Write("Directory.Build.rsp", "-property:Flavour=lime");

        Assert.Equal(2, Build("net10.0").Count);
        Assert.Equal("net10.0 Release lime []", Seen());
    }

    [Fact]
    public void A_framework_that_the_project_lacks_is_not_built()
    {
        Assert.Equal(2, Build("net9.0").Count);
        Assert.False(File.Exists(tree["Shared/seen.txt"]));
    }

    private List<BuiltProject> Build(string framework, params string[] properties) =>
        new ProjectBuilder(tree["Shared/Shared.csproj"], "Release", properties).Build(
            framework,
            restore: false,
            TestContext.Current.CancellationToken
        );

    private string Seen() =>
        string.Join(
            ' ',
            File.ReadAllText(tree["Shared/seen.txt"]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
}

using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>The command <c>test</c> on testdata/Frameworks, a .sln with the artifacts output layout.</summary>
[BuildsPrograms]
public sealed class SeveralFrameworksTests : IDisposable
{
    private readonly TestRecording recording = new("Scale");
    private readonly UserTree tree = new("Frameworks");

    public void Dispose()
    {
        recording.Dispose();
        tree.Dispose();
    }

    [Fact]
    public void A_test_counts_once_however_many_frameworks_and_projects_run_it_and_fails_if_it_fails_on_any()
    {
        var outcome = recording.Run(tree.Root);

        // Three cases weigh, and run three times each. One tares, and fails on net8.0. One zeroes, in the second project.
        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal((5, 4, 1, true), recording.Verdict);
        Assert.Equal("Tare 1, Weigh 3, Zero 1", recording.Calls);
        Assert.Contains("Scales.Tests.csproj: the counts come from net10.0. On net8.0", outcome.Error);
        Assert.Contains("Counting Fakes, Scales.", outcome.Error);
        Assert.Contains("Only tests refer to Fakes. ", outcome.Error);
        Assert.Equal(
            ["bin", "obj"],
            Directory.GetFileSystemEntries(tree["artifacts"]).Select(Path.GetFileName).Order()
        );
        Assert.DoesNotContain(tree.Content(), path =>
            path.Contains("ProfileScaler.Runtime") || path.Contains("TestResults")
        );
    }

    [Fact]
    public void A_filter_of_a_solution_whose_paths_start_from_its_folder_runs_its_own_projects()
    {
        const string Paths =
            "<BaseOutputPath>$(SolutionDir)out/$(MSBuildProjectName)/</BaseOutputPath>"
            + "<BaseIntermediateOutputPath>$(SolutionDir)work/$(MSBuildProjectName)/</BaseIntermediateOutputPath>";
        var settings = File.ReadAllText(tree["Directory.Build.props"]);
        tree.Write("Directory.Build.props", settings.Replace("<UseArtifactsOutput>true</UseArtifactsOutput>", Paths));
        tree.Write(
            "Twin.slnf",
            """
            { "solution": { "path": "Frameworks.sln", "projects": [
              "Twin.Tests\\Twin.Tests.csproj", "Scales\\Scales.csproj", "Fakes\\Fakes.csproj" ] } }
            """
        );

        var outcome = recording.Run(tree.Root, "Twin.slnf", "--exclude", "Fakes").Succeeded();

        Assert.Equal((4, 4, 0, true), recording.Verdict);
        Assert.Equal("Weigh 3, Zero 1", recording.Calls);
        Assert.Contains("Counting Scales.", outcome.Error);
    }
}

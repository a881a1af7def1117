using System.IO.Compression;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Publishing;

[BuildsPrograms]
public sealed class BuildPackageTests(BuildPackage package, TallySuite suite)
{
    [Fact]
    public void The_package_holds_no_library_no_dependency_and_no_native_file()
    {
        using var archive = ZipFile.OpenRead(package.File);
        using var manifest = new StreamReader(archive.GetEntry("ProfileScaler.Build.nuspec")!.Open());
        var paths = archive.Entries.Select(entry => entry.FullName).ToList();

        Assert.Contains("tools/profilescaler.dll", paths);
        Assert.Contains("build/ProfileScaler.Build.targets", paths);
        Assert.DoesNotContain(paths, path => path.StartsWith("lib/", StringComparison.Ordinal));
        Assert.DoesNotContain(paths, path => path.Contains("native", StringComparison.OrdinalIgnoreCase));
        Assert.DoesNotContain("<dependency ", manifest.ReadToEnd(), StringComparison.Ordinal);
    }

    // The steps share one checkout, since each is about what the step before has left behind.
    [Fact]
    public void A_folder_follows_each_change_of_the_switch_the_settings_and_the_code()
    {
        using var project = new TallyProject();
        project.Publish().Succeeded();
        var withoutPackage = FolderContent.Of(project.Output);
        var plainBuild = project.Assemblies();
        package.AddTo(project.ProjectFile);

        project.PublishCounting(TallyProject.DemandProperty).Succeeded();
        var field = project.Record();
        TallyProject.AssertTally(field);
        suite.AssertComparesWith(field);

        AssertToolErrorIsBuildErrorAndLosesNothing(project);
        AssertToolWarningIsBuildWarning(project);
        AssertOriginalThatComesBackIsRefused(project);

        project.Publish("--no-build").Succeeded();
        Assert.Equal(withoutPackage, FolderContent.Of(project.Output));
        Assert.Equal(plainBuild, project.Assemblies());

        AssertEditAndNarrowerScopeAreFollowed(project);
    }

    private static void AssertToolErrorIsBuildErrorAndLosesNothing(TallyProject project)
    {
        var before = FolderContent.Of(project.Output);
        var refused = project.PublishCounting("--no-build", "-p:ProfileScalerDemand=Tally.$Orders&.Place");

        Assert.Equal(1, refused.ExitCode);
        var error = Assert.Single(refused.Output.Split('\n'), line => line.Contains("error", StringComparison.Ordinal));
        Assert.Contains("Tally.csproj : error PSCALE001: ", error, StringComparison.Ordinal);
        Assert.Contains("--demand 'Tally.$Orders&.Place' matches no", error, StringComparison.Ordinal);
        Assert.Contains($"Did you mean {TallyProject.Demand}?", error, StringComparison.Ordinal);
        Assert.Equal(before, FolderContent.Of(project.Output));
    }

    private static void AssertToolWarningIsBuildWarning(TallyProject project)
    {
        const string Nested = "-p:ProfileScalerDemand=Tally.Program.Reflect%3BTally.Program.AnyType";
        var warned = project.PublishCounting("--no-build", Nested, "-warnNotAsError:PSCALE002").Succeeded();

        Assert.Matches("warning PSCALE002: The demand method .*Reflect can call .*AnyType", warned.Output);
    }

    private static void AssertOriginalThatComesBackIsRefused(TallyProject project)
    {
        var meddling = """
            <Project>
              <Target Name="Meddle" AfterTargets="ComputeResolvedFilesToPublishList">
                <ItemGroup>
                  <ResolvedFileToPublish Include="$(IntermediateOutputPath)Tally.dll" RelativePath="again/Tally.dll" />
                </ItemGroup>
              </Target>
            </Project>
            """;
        var targets = project.Tree.Write("Tally/Directory.Build.targets", meddling);
        var refused = project.PublishCounting("--no-build");
        File.Delete(targets);

        Assert.Equal(1, refused.ExitCode);
        Assert.Matches("error PSCALE004: .* the original of Tally.dll,", refused.Output);
    }

    private static void AssertEditAndNarrowerScopeAreFollowed(TallyProject project)
    {
        const string Orders = "Tally.Logic/Orders.cs";
        var edited = File.ReadAllText(project.Tree[Orders]).Replace("order % 3", "order % 2", StringComparison.Ordinal);
        project.Tree.Write(Orders, edited);

        // The glob would match the project's own file, if MSBuild took it for a path.
        var settings = """
            <Project>
              <PropertyGroup>
                <ProfileScalerInclude>
                  Tally.*;
                  Tally.Logic
                </ProfileScalerInclude>
              </PropertyGroup>
              <ItemGroup>
                <ProfileScalerExclude Include="Tally.Unused" />
              </ItemGroup>
            </Project>
            """;
        project.Tree.Write("Directory.Build.targets", settings);

        // The file gives the demand, and the item above replaces what it excludes.
        var forEveryCommand = $$"""{ "demands": ["{{TallyProject.Demand}}"], "exclude": ["Tally.Logic"] }""";
        project.Tree.Write("profilescaler.json", forEveryCommand);
        project.PublishCounting("--no-restore").Succeeded();

        var profile = ProfileFile.Read(project.Record(expectedOutput: "15"));
        Assert.Equal("Tally.Logic", Assert.Single(profile.Assemblies).Map.Name);
        Assert.Equal((30, 15), (profile.Demands, profile.Calls("::Price(")));
    }
}

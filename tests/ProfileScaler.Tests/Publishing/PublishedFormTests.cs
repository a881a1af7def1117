using System.Reflection.PortableExecutable;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Publishing;

/// <summary>Publishes each form plainly, then with counters, and then plainly again, all to one folder.</summary>
[BuildsPrograms]
public sealed class PublishedFormTests(BuildPackage package, TallySuite suite)
{
    private const string SingleFile = "-p:PublishSingleFile=true";
    private const string Trimmed = "-p:PublishTrimmed=true";
    private const string ReadyToRun = "-p:PublishReadyToRun=true";
    private const string Native = "-p:PublishAot=true";

    [Fact]
    public void A_single_file_of_ReadyToRun_code_counts_when_copied_alone() =>
        AssertCountsOnlyWhenAsked(SingleFile, ReadyToRun, "--no-self-contained");

    [Theory]
    [InlineData(ReadyToRun)]
    [InlineData(Trimmed)]
    [InlineData($"{Trimmed} -p:TrimMode=partial")]
    [InlineData($"{SingleFile} --self-contained")]
    [InlineData($"{SingleFile} --no-self-contained -p:IncludeAllContentForSelfExtract=true")]
    [InlineData($"{SingleFile} {Trimmed} {ReadyToRun}")]
    [InlineData(Native)]
    [InlineData($"{Native} -p:SampleFramework=net8.0")]
    public void Each_slow_form_counts(string form)
    {
        SlowForms.SkipUnlessAskedFor();
        AssertCountsOnlyWhenAsked(form.Split(' '));
    }

    private static void AssertHoldsReadyToRunCode(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        Assert.NotEqual(0, image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);
    }

    private void AssertCountsOnlyWhenAsked(params string[] form)
    {
        using var project = new TallyProject(form);
        package.AddTo(project.ProjectFile);
        project.Publish().Succeeded();
        var plainOutput = FolderContent.Of(project.Output);
        var plainBuild = project.Assemblies();
        var plainFiles = Directory.GetFiles(project.Output).Order();

        project.PublishCounting("--no-restore", TallyProject.DemandProperty).Succeeded();
        Assert.Equal(plainBuild, project.Assemblies());
        if (form.Contains(SingleFile) || form.Contains(Native))
        {
            Assert.Equal(plainFiles, Directory.GetFiles(project.Output).Order());
            project.CopyProgramAlone();
        }
        else if (form.Contains(ReadyToRun))
        {
            AssertHoldsReadyToRunCode(Path.Combine(project.Output, "Tally.Logic.dll"));
        }

        var field = project.Record();
        TallyProject.AssertTally(field);
        suite.AssertComparesWith(field);
        project.AssertEndingsAreRecorded();

        project.Publish("--no-build").Succeeded();
        Assert.Equal(plainOutput, FolderContent.Of(project.Output));
    }
}

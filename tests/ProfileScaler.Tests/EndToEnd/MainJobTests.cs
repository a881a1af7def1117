using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

[Collection(typeof(WithInstalledTool))]
[BuildsPrograms]
public sealed class MainJobTests(InstalledTool tool) : IDisposable
{
    private readonly ScratchFolder work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Testing_with_normal_inputs_and_operating_with_bathtub_inputs_scales_the_bound_far_more_than_the_reverse()
    {
        CopySources("Trip.Driver");
        CopySources("Trip.Logic");
        Run(
            "instrument Trip.Driver/Trip.Driver.csproj --out counted --include Trip.Logic --demand Trip.Logic.TripSystem.Evaluate"
        );
        Assert.Contains(
            "in 10000 demands",
            Run("run --out normal.psprof -- dotnet counted/Trip.Driver.dll normal 10000 1").Output
        );
        Run("run --out bathtub.psprof -- dotnet counted/Trip.Driver.dll bathtub 10000 2");

        var forward = Run("compare --test normal.psprof --field bathtub.psprof --json").Json;
        var reverse = Run("compare --test bathtub.psprof --field normal.psprof --json").Json;

        Assert.Equal((10_000, 10_000), (forward.Number("testDemands"), forward.Number("fieldDemands")));
        Assert.InRange(forward.Number("scaleFactor"), 10 * Math.Max(1, reverse.Number("scaleFactor")), double.MaxValue);
        var code = forward.Items("segments").FindAll(segment => segment.Number("length") > 0);
        Assert.InRange(code.Count, 100, int.MaxValue);
        Assert.All(code, segment => Assert.Equal("Trip.Logic", segment.Text("assembly")));
        Assert.True(File.Exists(code.MaxBy(segment => segment.Number("contribution")).Text("file")));
    }

    private Outcome Run(string command) => tool.Run(work, command.Split(' ')).Succeeded();

    private void CopySources(string project)
    {
        foreach (var file in Directory.GetFiles(Repository.TestData($"Trip/{project}")))
        {
            work.Write($"{project}/{Path.GetFileName(file)}", File.ReadAllText(file));
        }
    }
}

using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

/// <summary>Packing for every platform takes minutes, so these only ask the project what it would restore.</summary>
public sealed class ToolPlatformTests
{
    // The command 'dotnet pack' sets this property.
    private const string Packing = "-p:_IsPacking=true";

    [Fact]
    public void Packing_is_for_every_platform_and_leaves_out_no_solver()
    {
        var (platforms, solversLeftOut) = Evaluate(Packing);

        Assert.Equal(
            ["any", "linux-arm64", "linux-x64", "osx-arm64", "osx-x64", "win-arm64", "win-x64"],
            platforms.Order(StringComparer.Ordinal)
        );
        Assert.Equal(0, solversLeftOut);
    }

    [Theory]
    [InlineData]
    [InlineData(Packing, "-p:ThisPlatformOnly=true")]
    public void A_plain_build_or_a_quick_pack_is_for_one_platform(params string[] properties)
    {
        var (platforms, solversLeftOut) = Evaluate(properties);

        // There are five solvers, and none of them may be for this machine.
        Assert.Single(platforms);
        Assert.InRange(solversLeftOut, 4, 5);
    }

    private static (string[] Platforms, int SolversLeftOut) Evaluate(params string[] properties)
    {
        var project = Path.Combine(Repository.Root, "src", "ProfileScaler.Cli");
        string[] question = ["-getProperty:RuntimeIdentifiers", "-getItem:OtherSolverPlatform"];
        var answer = Outcome.OfDotnet(["msbuild", project, .. question, .. properties]).Json;
        var platforms = answer.GetProperty("Properties").Text("RuntimeIdentifiers")!.Split(';');
        return (platforms, answer.GetProperty("Items").Items("OtherSolverPlatform").Count);
    }
}

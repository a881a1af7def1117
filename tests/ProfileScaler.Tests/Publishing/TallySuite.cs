using ProfileScaler.Tests.Support;
using ProfileScaler.Tests.Testing;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Publishing.TallySuite))]

namespace ProfileScaler.Tests.Publishing;

/// <summary>The profile of the tests in testdata/Published, recorded once when first needed.</summary>
public sealed class TallySuite : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> profile;

    public TallySuite() => profile = new(Record);

    public void Dispose() => scratch.Dispose();

    /// <summary>Asserts that the profile of a published Release build matches that of the Debug tests.</summary>
    internal void AssertComparesWith(string field)
    {
        var comparison = Command.Run(
            "compare",
            "--test",
            profile.Value,
            "--field",
            field,
            "--include",
            "Tally.Logic",
            "--json"
        );
        var segments = comparison.Json.GetProperty("segments").EnumerateArray().ToList();
        var price = segments.Single(segment => segment.GetProperty("method").GetString() == "Tally.Logic.Orders.Price");

        // The one test prices two lines, and the program prices one for each order.
        Assert.Equal((2, 1), (price.GetProperty("testRate").GetDouble(), price.GetProperty("fieldRate").GetDouble()));
        Assert.Equal(0, comparison.Json.GetProperty("untestedShare").GetDouble());
    }

    private string Record()
    {
        using var tree = new UserTree("Published");
        var path = scratch["test.psprof"];
        Command.Spawn("test", tree["Tally.Tests"], "--demand", TallyProject.Demand, "--out", path).Succeeded();
        return path;
    }
}

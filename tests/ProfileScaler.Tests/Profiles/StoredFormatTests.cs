using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Profiles;

/// <summary>The expected counts follow from the program in testdata/Formats/README.md.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly int[] Lines = [7, 8, 10];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("v1/counters")]
    [InlineData("v1/collected.psprof")]
    [InlineData("v1/fleet.parquet")]
    [InlineData("v2/counters")]
    [InlineData("v2/collected.psprof")]
    [InlineData("v2/fleet.parquet")]
    [InlineData("v3/counters")]
    [InlineData("v3/collected.psprof")]
    [InlineData("v3/fleet.parquet")]
    public void A_stored_recording_opens_with_its_counts(string name)
    {
        Command.Run("merge", Sample(name), "--out", scratch["merged.psprof"]).Succeeded();

        var profile = Command.Run("show", scratch["merged.psprof"], "--json").Json;

        Assert.Equal(
            (10, 0, true),
            (profile.Number("demands"), profile.Number("failures"), profile.GetProperty("complete").GetBoolean())
        );
        Assert.Equal([10, 3, 45], Lines.Select(line => profile.AtLine(line).Number("count")));
    }

    [Theory]
    [InlineData("v2/counters", 10)]
    [InlineData("v2/collected.psprof", 10)]
    [InlineData("v2/fleet.parquet", 0)]
    public void A_stored_recording_of_version_2_opens_with_its_reach(string name, int keptDemands)
    {
        Command.Run("merge", Sample(name), "--out", scratch["merged.psprof"]).Succeeded();

        var profile = Command.Run("show", scratch["merged.psprof"], "--json").Json;

        Assert.Equal([10, 3, 9], Lines.Select(line => profile.AtLine(line).Number("reach")));
        Assert.Equal((10, keptDemands), (profile.Number("reachDemands"), profile.Number("keptDemands")));
    }

    [Theory]
    [InlineData("v3/counters")]
    [InlineData("v3/collected.psprof")]
    [InlineData("v3/fleet.parquet")]
    public void A_stored_recording_of_version_3_has_requests_as_its_demands(string name)
    {
        var merged = Command.Run("merge", Sample(name), "--out", scratch["merged.psprof"]).Succeeded();

        var profile = Command.Run("show", scratch["merged.psprof"], "--json").Json;

        Assert.Contains("10 demands (HTTP requests)", merged.Unwrapped, StringComparison.Ordinal);
        Assert.Equal([10, 3, 9], Lines.Select(line => profile.AtLine(line).Number("reach")));
    }

    [Fact]
    public void A_stored_suite_of_version_1_gives_reach_and_stored_totals_do_not()
    {
        var suite = Command.Run("show", Sample("v1/per-test.psprof"), "--json").Json;
        var totals = Command.Run("show", Sample("v1/collected.psprof"), "--json").Json;

        Assert.Equal([2, 1, 2], Lines.Select(line => suite.AtLine(line).Number("reach")));
        Assert.Null(totals.AtLine(10).Text("reach"));
    }

    [Fact]
    public void A_stored_profile_keeps_its_labels_its_flow_graph_and_its_place_in_its_folder()
    {
        var path = Sample("v1/collected.psprof");

        Assert.Equal("north", Command.Run("show", path, "--json").Json.GetProperty("labels").Text("site"));
        Assert.Equal(
            9,
            Command
                .Run("worst-case", "--test", path, "--limits", Sample("v1/limits.json"), "--json")
                .Json.AtLine(10)
                .Number("maxRate")
        );
        Assert.Contains(
            "n > 6",
            Command.Run("fair", path, "--json").Json.Items("decisions").Select(decision => decision.Text("condition"))
        );
        Assert.Contains(
            "counts some demands twice",
            Command.Run("merge", path, Sample("v1/counters"), "--out", scratch["twice.psprof"]).Succeeded().Unwrapped,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_stored_suite_keeps_each_tests_counts()
    {
        var suite = Command.Run("show", Sample("v1/per-test.psprof"), "--json").Json;

        var body = suite.AtLine(10).Text("id");
        Assert.Equal(2, suite.Number("passed"));
        Assert.Equal(
            [("Tests.High", 7), ("Tests.Low", 2)],
            suite
                .Items("tests")
                .Select(test =>
                    (
                        test.Text("name"),
                        test.Items("segments").Single(segment => segment.Text("id") == body).Number("count")
                    )
                )
        );
    }

    private static string Sample(string name) => Repository.TestData($"Formats/{name}");
}

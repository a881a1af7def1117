using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.SystemModels;

public sealed class BoundSystemCommandTests : IDisposable
{
    private static readonly Profile Channels = Recordings.Of(
        1000,
        Recordings.Build("Trip", ("Plant.A.Vote", 100), ("Plant.B.Vote", 200), ("Plant.B.Reset", 5)),
        Recordings.Build("Web", ("Serve", 30), ("Site.Log", 900))
    );

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_result_names_the_weakest_cutset_its_level_and_its_assumptions()
    {
        var tests = Table("a,100\nb,100\nc,2800");
        var json = Bound("2oo3(a, b, c)", tests).Json;

        Assert.Equal(["a", "b"], json.Items("weakestCutset").Select(name => name.GetString()));
        Assert.Equal(1.486704e-2, json.Number("exact"), 1e-8);
        Assert.Equal(1 - Math.Pow(0.05, 1.0 / 200), json.Number("lowerBound"), 1e-12);
        Assert.Equal(3000, Bound("2oo3(a, b, c)", tests, "--identical", "a,b,c").Json.Number("nMin"));
        Assert.Matches(
            "At 99% confidence.*It assumes",
            Command.Run("bound", "system", "2oo3(a, b, c)", "--tests", tests, "--confidence", "99%").Unwrapped
        );
    }

    [Fact]
    public void A_missing_row_a_spare_row_and_a_cutset_list_each_warn()
    {
        var outcome = Bound("{a}, {b}", Table("a,100\nz,100"));
        Assert.Equal(1, outcome.Json.Number("bound"));
        Assert.All(["no row for 'b'", "ignored 'z' (line 3)", "overstates Nmin"], warning =>
            Assert.Contains(warning, outcome.Error, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("a,1\na,2", "line 3", "also on line 2")]
    [InlineData("a,-1", "line 2", "negative")]
    [InlineData("a,9e18\nb,9e18", "tests.csv", "add up to more than")]
    public void A_bad_table_is_refused(string rows, string place, string cause) =>
        Bound("parallel(a, b)", Table(rows)).Refused(place, cause);

    [Fact]
    public void A_label_stands_for_a_name_but_not_beside_it()
    {
        var model = scratch.Write(
            "model.xml",
            "<opsa-mef><define-gate name='top'><event name='BE6'/></define-gate><define-basic-event name='BE6'><label>Pump</label></define-basic-event></opsa-mef>"
        );
        Assert.Equal(7, Bound(model, Table("Pump,7")).Json.Number("nMin"));
        Bound(model, Table("Pump,7\nBE6,7")).Refused("by name and once by label");
    }

    [Theory]
    [InlineData("parallel(Plant.A.Vote, B.Vote)", 300)]
    [InlineData("series(B)", 200)]
    [InlineData("series(Web)", 30)]
    [InlineData("series(Absent)", 0)]
    public void A_profile_gives_the_calls_of_a_method_type_or_assembly(string model, long nMin) =>
        Assert.Equal(nMin, Bound(model, scratch.Save("p.psprof", Channels)).Json.Number("nMin"));

    [Fact]
    public void A_method_that_its_own_type_calls_is_not_a_way_in()
    {
        MethodMap[] methods =
        [
            new("1", "Run", "T.Run", [new Segment { Calls = [new Call("Step")] }]),
            new("2", "Step", "T.Step", [new Segment()]),
        ];
        var profile = Recordings.Of(
            10,
            new AssemblyCounts(new PackedMap(new AssemblyMap("App", [.. methods])), [10, 5000], 0)
        );
        Assert.Equal(10, Bound("series(T)", scratch.Save("p.psprof", profile)).Json.Number("nMin"));
    }

    [Fact]
    public void A_profile_is_refused_where_it_could_overstate_the_tests()
    {
        var profile = scratch.Save("p.psprof", Channels);
        Bound("series(Vote)", profile).Refused("may mean");
        Bound("parallel(B, B.Vote)", profile).Refused("count twice");
        Bound("series(B)", scratch.Save("failed.psprof", Channels with { Failures = 1 })).Refused("failure-free");
        Assert.Equal(200, Bound("parallel(B, B.Vote)", profile, "--identical", "B,B.Vote").Json.Number("nMin"));
        Assert.Contains("same inputs", Bound("parallel(B, Site.Log)", profile).Error, StringComparison.Ordinal);
    }

    private static Outcome Bound(string model, string tests, params string[] more) =>
        Command.Run(["bound", "system", model, "--tests", tests, "--json", .. more]);

    private string Table(string rows) => scratch.Write("tests.csv", $"component,tests\n{rows}");
}

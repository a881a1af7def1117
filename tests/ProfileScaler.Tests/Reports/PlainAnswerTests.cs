using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Reports;

/// <summary>The summaries must not mislead, and their advice must be possible to follow.</summary>
public sealed class PlainAnswerTests : IDisposable
{
    private const string Reassurance = "evidence holds";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_low_scale_factor_does_not_reassure_beside_untested_use_or_a_failed_gate()
    {
        var test = Recordings.Of(10, Recordings.Build("App", ("Hot", 100), ("Rare", 0)));
        Profile Field(long rare) => Recordings.Of(1000, Recordings.Build("App", ("Hot", 1000), ("Rare", rare)));

        Assert.Contains(Reassurance, Run("compare", test, Field(0), "--max-scale", "1").Unwrapped);
        Assert.DoesNotContain(Reassurance, Run("compare", test, Field(0), "--max-scale", "0.01").Unwrapped);
        Assert.Contains("The tests give no evidence for that code", Run("compare", test, Field(1)).Unwrapped);
        Assert.DoesNotContain(Reassurance, Run("compare", test, Field(1)).Unwrapped);

        Run("report", test, Field(0), "--max-scale", "0.01", "--out", scratch["a.md"]);
        Assert.StartsWith("## ProfileScaler: The gate failed", File.ReadAllText(scratch["a.md"]));
        Assert.DoesNotContain(Reassurance, File.ReadAllText(scratch["a.md"]));
    }

    [Theory]
    [InlineData("Shop.Old.A.Up", "Shop.Old.B.Up", "the namespace Shop.Old", "[App]Shop.Old.*")]
    [InlineData("Shop.Old.A.Up", "Shop.Old.A.Down", "the type Shop.Old.A", "[App]Shop.Old.A")]
    public void The_largest_unused_part_is_named_with_an_exclusion_that_works(
        string first,
        string second,
        string name,
        string glob
    )
    {
        static MethodMap Method(string full, double length) =>
            new(full, $"{full[..full.LastIndexOf('.')]}::M()", full, [new Segment { Length = length }]);

        MethodMap[] methods =
        [
            Method("Shop.Cart.Total", 10),
            Method("Shop.Cart.Clear", 30),
            Method(first, 20),
            Method(second, 20),
            Method("Shop.Admin.Run", 25),
        ];
        var map = new PackedMap(new AssemblyMap("App", [.. methods]));
        var profile = Recordings.Of(5, new AssemblyCounts(map, [5, 0, 0, 0, 0], 5));

        var text = Run("compare", profile, profile).Unwrapped;

        Assert.Contains($"is {name}, with 40 of 105 lines.", text);
        Assert.Contains($"--exclude \"{glob}\"", text);
        Assert.Equal(65, Run("compare", profile, profile, "--exclude", glob, "--json").Json.Number("length"));
    }

    [Theory]
    [InlineData("0.001%", "Failed:** the share of field demands that run untested code is 0.00334%, above")]
    [InlineData("0.003335%", "Passed:** the share of field demands that run untested code is 0.003335%, within")]
    public void A_share_is_a_percentage_on_the_right_side_of_its_limit(string limit, string verdict)
    {
        var test = Recordings.Of(10, Recordings.Build("App", ("Hot", 10), ("Rare", 0)));
        var field = Recordings.Of(30_000, Recordings.Build("App", ("Hot", 30_000), ("Rare", 1)));

        Run("report", test, field, "--max-untested", limit, "--out", scratch["a.md"]);

        Assert.Contains($"{verdict} --max-untested {limit}.", File.ReadAllText(scratch["a.md"]));
    }

    [Fact]
    public void Start_up_code_is_folded_and_gets_advice_of_its_own()
    {
        var suite = Recordings.Of(20, Recordings.Build("App", ("Get", 20), ("Fill", 1)));
        var run = ImpliedReach.AsOneDemand(Recordings.Of(1, Recordings.Build("App", ("Get", 3), ("Fill", 1))));
        var field = ProfileSum.Of(Enumerable.Repeat(run, 5));

        var text = Run("compare", suite, field).Unwrapped;

        // The terms by reach are 20 for Fill and 1 for Get. A claim of 0.1 needs ln(40)/0.1 = 36.9 trials.
        Assert.Contains("95.2% - - Start-up code", text);
        Assert.Matches(@"Apart from start-up code, the worst is \S*Get: ", text);
        Assert.Matches(@"Start-up code, such as \S*Fill, .* in 37 separate processes", text);
    }

    [Fact]
    public void A_pick_says_when_it_repeats_the_code_of_an_earlier_one()
    {
        static Profile Demand(int ordinal)
        {
            var run = ImpliedReach.AsOneDemand(Recordings.Of(1, Recordings.Build("App", ("Get", 1))));
            return run with { KeptDemands = [run.KeptDemands[0] with { Ordinal = ordinal }] };
        }

        var text = Run("pick", Demand(1), ProfileSum.Of([Demand(1), Demand(2)])).Unwrapped;

        Assert.Matches(@"1\. demand \d adds a test to thinly .* 2\. demand \d .* the same code as pick 1 ", text);
    }

    [Fact]
    public void The_counter_of_requests_is_no_part_of_the_scope()
    {
        var requests = new AssemblyCounts(new PackedMap(RequestMaps.OfDemands([])), [5], Demands: 5);
        var profile = Recordings.Of(5, requests, Recordings.Build("App", ("Get", 5)));

        Assert.Contains("10 lines in App;", Run("compare", profile, profile).Unwrapped);
        Assert.DoesNotContain("(HTTP requests)", Command.Run("show", scratch["test.psprof"]).Succeeded().Output);
    }

    [Theory]
    [InlineData("Put", false)]
    [InlineData("Put'", true)]
    public void Builds_are_compared_only_if_there_are_several(string method, bool isCompared)
    {
        var first = scratch.Save("a.psprof", Recordings.Of(5, Recordings.Build("App", ("Get", 5), ("Put", 5))));
        var second = scratch.Save("b.psprof", Recordings.Of(3, Recordings.Build("App", ("Get", 3), (method, 3))));

        var outcome = Command.Run("merge", first, second, "--out", scratch["sum.psprof"]).Succeeded();

        Assert.Equal(isCompared, outcome.Unwrapped.Contains("Code across builds", StringComparison.Ordinal));
    }

    private Outcome Run(string command, Profile test, Profile field, params string[] more) =>
        Command.Run([
            command,
            "--test",
            scratch.Save("test.psprof", test),
            "--field",
            scratch.Save("field.psprof", field),
            .. more,
        ]);
}

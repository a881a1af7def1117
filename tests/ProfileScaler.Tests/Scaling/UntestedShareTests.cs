using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Profiles;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Scaling;

public sealed class UntestedShareTests
{
    [Fact]
    public void Several_untested_branches_count_as_no_more_demands_than_enter_their_method()
    {
        // The entry leads to three branches in turn, and one demand in 100 takes them all.
        var method = Method(
            "Rare",
            Node(1, 1, 2),
            Node(1, 2),
            Node(1, 3, 4),
            Node(1, 4),
            Node(1, 5, 6),
            Node(1, 6),
            Node(1)
        );
        var map = new PackedMap(new AssemblyMap("App", [Method("Serve", Node(1)), method]));
        double Share(params long[] inTest) =>
            Compare(
                Recordings.Of(9, new AssemblyCounts(map, inTest, 0)),
                Recordings.Of(100, new AssemblyCounts(map, [100, 1, 1, 1, 1, 1, 1, 1], 0))
            ).UntestedShare;

        Assert.Equal((0.01, 0.01), (Share(9, 1, 0, 1, 0, 1, 0, 1), Share(9, 0, 0, 0, 0, 0, 0, 0)));
    }

    [Theory]
    [InlineData("Worker", 1, false)]
    [InlineData("Main", 0, true)]
    public void Untested_code_outside_the_demands_may_serve_them_unless_it_makes_them(
        string method,
        double share,
        bool isExact
    )
    {
        var build = Recordings.Build("App", ("Serve", 2), (method, 2));
        var demand = KeptDemand.OfAll([build with { Counts = [1, 0] }]);
        var field = Recordings.Of(2, build with { Reach = new ReachCounts([2, 1], 2, 2) }) with
        {
            KeptDemands = [demand, demand],
        };

        var comparison = Compare(Recordings.Of(2, build with { Counts = [2, 0] }), field);

        Assert.Equal((share, isExact), (comparison.UntestedShare, comparison.Untested.IsExact));
    }

    [Fact]
    public void Demands_for_which_an_assembly_was_not_instrumented_do_not_dilute_its_share()
    {
        var (app, tax) = (Recordings.Build("App", ("Serve", 1)), Recordings.Build("Tax", ("Rate", 1)));
        var without = ImpliedReach.AsOneDemand(Recordings.Of(1, app));
        var field = ProfileSum.Of(
            Enumerable.Repeat(without, 99).Append(ImpliedReach.AsOneDemand(Recordings.Of(1, app, tax)))
        );

        Assert.Equal(1, Compare(without, field).UntestedShare);
    }

    [Fact]
    public void A_sampled_share_is_bounded_at_the_confidence_level()
    {
        // One of 100 followed demands entered. Clopper and Pearson's 95% limit for that is 4.66%, and Hoeffding's is higher.
        var build = Recordings.Build("App", ("Serve", 10_000), ("Rare", 5000));
        var field = Recordings.Of(
            10_000,
            build with
            {
                Reach = new ReachCounts([10_000, 100], 10_000, 15_000, Period: 100),
            }
        );

        Assert.InRange(Compare(Recordings.Of(5, build with { Counts = [5, 0] }), field).UntestedShare, 0.0466, 0.06);
    }

    private static Comparison Compare(Profile test, Profile field) => Rescaling.Compare(test.Table(), field.Table());
}

using ProfileScaler.Flow;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Flow;

public sealed class BareGraphTests
{
    public static readonly double[] Figure4Rates = [0.176471, 0.823529, 0.068627, 0.754902, 0.075490, 0.679412];

    [Theory]
    [InlineData(FairRule.Optimum)]
    [InlineData(FairRule.Dominance)]
    public void Figure_4_has_the_published_fair_rates(FairRule rule)
    {
        var fair = FairAnalysis.Analyze(Recorded(8, [8, 4, 4, 2, 2, 1, 1], Figure4), rule);

        Assert.Equal(Figure4Rates, fair.Segments.Skip(1).Select(row => Math.Round(row.FairRate, 6)));
        Assert.Equal(1, fair.WorstScale.Value!.Value, 6);
    }

    [Fact]
    public void An_uneven_test_has_the_published_worst_case()
    {
        var worst = WorstCaseAnalysis.Analyze(
            Recorded(100, [100, 99, 1], Method("Tree", Node(10, 1, 2), Node(10), Node(10)))
        );

        Assert.Equal(34.003367, worst.SumBound.Value!.Value, 6);
        Assert.Equal(33.666667, worst.PathBound.Value!.Value, 6);
        Assert.Equal([1, 0, 1], worst.Segments.Select(row => row.PathRate));
    }

    [Fact]
    public void Module_tests_lower_the_worst_case()
    {
        var tree = Method("Tree", Node(10, 1, 2), Node(10), Node(10));

        var worst = WorstCaseAnalysis.Analyze(Recorded(1000, [1000, 990, 10], tree), [Recorded(1, [0, 0, 490], tree)]);

        Assert.Equal((1 + (1 / 0.5)) / 3, worst.PathBound.Value!.Value, 9);
    }

    [Fact]
    public void Dominance_starves_a_block_that_two_branches_share_and_the_optimum_does_not()
    {
        // if (a && b) 30 lines else 10 lines
        var profile = Recorded(2, [2, 1, 1, 1], Method("And", Node(0, 1, 3), Node(0, 2, 3), Node(30), Node(10)));

        Assert.Null(FairAnalysis.Analyze(profile, FairRule.Dominance).WorstScale.Value);
        Assert.Equal(0.25, FairAnalysis.Analyze(profile).Segments[3].FairRate, 6);
    }

    [Theory]
    [InlineData(0, 0, 40.0 / 90)]
    [InlineData(3, 1, 55.0 / 90)]
    public void Dominance_shares_a_subroutine_among_its_calls_equally_or_by_their_rates(
        long left,
        long right,
        double expected
    )
    {
        // Two branches of 10 and 20 lines call 60 lines. A third, of no length, calls nothing.
        var main = Method("Main", Node(1, 1, 2, 3), Node(10).Calling("Sub"), Node(20).Calling("Sub"), Node(0));

        var fair = FairAnalysis.Analyze(
            Recorded(4, [4, left, right, 4 - left - right, left + right], main, Method("Sub", Node(60))),
            FairRule.Dominance
        );

        Assert.Equal(expected, fair.Segments[1].FairRate, 6);
    }

    [Fact]
    public void Maximum_rates_multiply_through_loops_and_add_over_calls()
    {
        var main = Method(
            "Main",
            Node(1, 2).Calling("Sub"),
            Node(1, 2).Calling("Sub"),
            Node(1, 1, 3) with
            {
                LoopBound = 10,
            },
            Node(1)
        );
        var initializer = Method("Init", Node(1)) with { Kind = MethodKind.Initializer };

        var worst = WorstCaseAnalysis.Analyze(
            Recorded(4, [4, 0, 4, 4, 4, 1, 0], main, Method("Sub", Node(1)), initializer, Method("Unused", Node(1)))
        );

        Assert.Equal([1, 10, 11, 1, 11, 0.25, 0], worst.Segments.Select(row => row.MaxRate));
    }

    [Fact]
    public void A_recursion_of_known_depth_is_bounded_level_by_level()
    {
        var limits = new LimitsFile("limits.json", [new LimitEntry(LimitKind.Recursion, "Split()", 4)]);
        var split = Method("Split", Node(1, 1, 2), Node(1).Calling("Split", "Split"), Node(1));

        var worst = WorstCaseAnalysis.Analyze(
            Recorded(1, [1, 3, 1, 2], Method("Main", Node(1).Calling("Split")), split),
            options: new FlowOptions { Limits = limits }
        );

        Assert.Equal(1 + 2 + 4 + 8, worst.Segments[1].MaxRate);
        Assert.Equal(1 + 2 + 4 + 8, worst.Segments[1].PathRate);
    }

    [Fact]
    public void An_unbounded_loop_is_fair_at_its_observed_mean_and_says_so()
    {
        var fair = FairAnalysis.Analyze(
            Recorded(2, [2, 7, 9, 2], Method("Main", Node(1, 2), Node(1, 2), Node(1, 1, 3), Node(1)))
        );

        Assert.Equal(3.5, fair.Segments[1].FairRate, 9);
        Assert.Contains("observed mean", fair.Assumptions[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("early exits")]
    [InlineData("one loop")]
    [InlineData("tangle")]
    public void A_method_of_50000_segments_overflows_no_stack(string shape)
    {
        const int Last = 49_999;
        int[] Next(int node) =>
            shape switch
            {
                "chain" => [node + 1],
                "early exits" => [node + 1, Last],
                "one loop" => node == Last - 1 ? [1, Last] : [node + 1],
                _ => node is > 1 and < 2000 ? [node + 1, node - 1] : [node + 1],
            };
        var profile = Recorded(
            1,
            [.. Enumerable.Repeat(1L, Last + 1)],
            Method("Huge", [.. Enumerable.Range(0, Last).Select(node => Node(1, Next(node))), Node(1)])
        );
        (WorstCase Worst, FairProfile Fair)? result = null;

        var small = new Thread(
            () => result = (WorstCaseAnalysis.Analyze(profile), FairAnalysis.Analyze(profile, FairRule.Dominance)),
            maxStackSize: 256 << 10
        );
        small.Start();
        small.Join();

        Assert.Equal(shape is "chain" or "early exits", result!.Value.Worst.PathBound.Value is not null);
        Assert.Equal(1, result.Value.Fair.Segments[Last].FairRate, 6);
    }

    [Fact]
    public void A_chain_of_20000_calls_overflows_no_stack()
    {
        const int Methods = 20_000;
        MethodMap[] chain =
        [
            .. Enumerable.Range(0, Methods).Select(index => Method($"M{index}", Node(1).Calling($"M{index + 1}"))),
        ];

        Assert.Equal(
            1,
            WorstCaseAnalysis.Analyze(Recorded(1, [.. Enumerable.Repeat(1L, Methods)], chain)).PathBound.Value!.Value,
            6
        );
    }
}

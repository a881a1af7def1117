using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;

namespace ProfileScaler.Tests.Scaling;

public sealed class RecommenderTests
{
    private static readonly double[] Tree = [10, 10, 10];
    private static readonly SegmentTable Left = Table(Tree, [1, 1, 0]),
        Right = Table(Tree, [1, 0, 1]),
        Even = Table(Tree, [1, 0.5, 0.5]);
    private static readonly RecommendationOptions Skewed = new()
    {
        Test = Table(Tree, [1, 0.99, 0.01], 1000),
        Field = Even,
        Candidates = [Left, Right],
    };

    [Fact]
    public void The_four_paths_of_figure_4_mix_in_the_published_weights()
    {
        double[][] paths =
        [
            [1, 0, 0, 0, 0, 0],
            [0, 1, 1, 0, 0, 0],
            [0, 1, 0, 1, 1, 0],
            [0, 1, 0, 1, 0, 1],
        ];

        var advice = Recommender.Recommend(
            new() { Candidates = [.. paths.Select(path => Table([30, 20, 10, 10, 10, 90], path))] }
        );

        Assert.Equal([0.176471, 0.068627, 0.075490, 0.679412], advice.Mix.Select(entry => Math.Round(entry.Weight, 6)));
    }

    [Fact]
    public void Dependent_decisions_mix_in_the_published_weights()
    {
        double[][] runs =
        [
            [0, 1, 0, 1],
            [1, 0, 0, 1],
            [1, 0, 1, 0],
        ];

        var advice = Recommender.Recommend(
            new() { Candidates = [.. runs.Select(run => Table([10, 10, 90, 10], run))] }
        );

        Assert.Equal([0.166667, 0, 0.833333], advice.Mix.Select(entry => Math.Round(entry.Weight, 6)));
        Assert.Equal([1, 0.6, 1], advice.Mix.Select(entry => Math.Round(entry.Scale, 6)));
    }

    [Fact]
    public void No_candidate_scales_the_bound_up_against_the_fair_mix()
    {
        var random = new Random(2002);
        for (var trial = 0; trial < 100; trial++)
        {
            var (lengths, rates) = RandomCandidates(random, random.Next(2, 40), random.Next(1, 30));

            var advice = Recommender.Recommend(new() { Candidates = [.. rates.Select(row => Table(lengths, row))] });

            var mixed = Mixed(new double[lengths.Length], rates, [.. advice.Mix.Select(entry => entry.Weight)]);
            var reached = Enumerable
                .Range(0, lengths.Length)
                .Where(segment => rates.Any(row => row[segment] > 0))
                .ToList();
            var worst =
                rates.Max(row => reached.Sum(segment => lengths[segment] * row[segment] / mixed[segment]))
                / reached.Sum(segment => lengths[segment]);
            Assert.InRange(worst, 0.999999, 1.001);
            Assert.Equal(worst, advice.WorstScale.Value!.Value, 9);
            Assert.Equal(lengths.Length - reached.Count, advice.Holes.Length);
        }
    }

    [Fact]
    public void A_small_budget_is_spent_within_two_percent_of_the_best_of_all_plans()
    {
        var random = new Random(2017);
        for (var trial = 0; trial < 100; trial++)
        {
            var (lengths, rates) = RandomCandidates(random, 6, 5);
            var (done, field, budget) = (
                Array.ConvertAll(rates[3], rate => 1 + Math.Ceiling(rate)),
                rates[4],
                random.Next(1, 12)
            );
            double Bound(double[] runs) =>
                Mixed(done, rates[..3], runs)
                    .Select((executions, segment) => lengths[segment] * field[segment] / executions)
                    .Sum()
                / lengths.Sum()
                / Math.E;

            var advice = Recommender.Recommend(
                new()
                {
                    Test = Table(lengths, done, 1),
                    Field = Table(lengths, field),
                    Candidates = [.. rates[..3].Select(row => Table(lengths, row))],
                    Runs = budget,
                }
            );

            var best = (
                from first in Enumerable.Range(0, budget + 1)
                from second in Enumerable.Range(0, budget - first + 1)
                select Bound([first, second, budget - first - second])
            ).Min();
            Assert.Equal(budget, advice.Mix.Sum(entry => entry.Runs));
            Assert.Equal(
                1,
                Bound([.. advice.Mix.Select(entry => (double)entry.Runs!)]) / advice.After!.BoundPerFault,
                9
            );
            Assert.InRange(advice.After.BoundPerFault / best, 1 - 1e-9, 1.02);
        }
    }

    [Fact]
    public void A_budget_evens_the_branches_out_with_or_without_a_field_profile()
    {
        foreach (var options in new[] { Skewed, Skewed with { Field = null } })
        {
            var advice = Recommender.Recommend(options with { Runs = 2000, Faults = 3 });

            // 990 + 510 = 10 + 1490.
            Assert.Equal([510, 1490], advice.Mix.Select(entry => entry.Runs));
            Assert.Equal(3 / (Math.E * 3000), advice.After!.Bound!.Value, 12);
            Assert.Equal(options.Field is null ? 33.666667 : 17.168350, advice.Before!.ScaleFactor, 6);
        }
    }

    [Theory]
    [InlineData(2.0, null)]
    [InlineData(null, 1e-4)]
    public void A_target_takes_the_fewest_runs_that_any_split_needs(double? scale, double? bound)
    {
        static double Sum(int left, int right) =>
            ((1.0 / (1000 + left + right)) + (0.5 / (990 + left)) + (0.5 / (10 + right))) / 3;
        bool Suffices(int runs) =>
            Enumerable
                .Range(0, runs + 1)
                .Any(left =>
                    scale is null
                        ? Sum(left, runs - left) / Math.E <= bound
                        : Sum(left, runs - left) * (1000 + runs) <= scale
                );

        var advice = Recommender.Recommend(Skewed with { TargetScale = scale, TargetBound = bound, Faults = 1 });

        Assert.Equal(Enumerable.Range(0, 10_000).First(Suffices), advice.Mix.Sum(entry => entry.Runs));
    }

    [Fact]
    public void A_target_that_a_hole_blocks_is_reported_as_out_of_reach()
    {
        var advice = Recommender.Recommend(Skewed with { Candidates = [Left], TargetScale = 2 });

        Assert.True(advice.TargetOutOfReach);
        Assert.Equal((HoleKind.Unreached, "s2"), (advice.Holes[0].Kind, advice.Holes[0].Segments[0].Id));
    }

    [Fact]
    public void Holes_need_no_candidates_and_say_how_many_module_tests_close_them()
    {
        var hole = Assert.Single(Recommender.Recommend(Skewed with { Candidates = [] }).Holes);

        Assert.Equal((HoleKind.UnderTested, 490), (hole.Kind, hole.ModuleExecutions));
        Assert.Equal(50 / 3.0 / 17.168350, hole.Share, 6);
    }

    [Fact]
    public void Options_that_cannot_work_are_refused()
    {
        var other = new SegmentTable("other.csv", [new SegmentRow(new SegmentInfo("elsewhere", 1), null, 1)], null);
        static string Refusal(RecommendationOptions options) =>
            Assert.Throws<BadInputException>(() => Recommender.Recommend(options)).Message;

        Assert.Contains(
            "unrelated programs",
            Refusal(Skewed with { Candidates = [Left, other] }),
            StringComparison.Ordinal
        );
        Assert.Contains("--faults", Refusal(Skewed with { TargetBound = 0.1 }), StringComparison.Ordinal);
        Assert.Contains("duration", Refusal(Skewed with { Time = TimeSpan.FromHours(1) }), StringComparison.Ordinal);
        Assert.Contains("--candidate", Refusal(Skewed with { Candidates = [], Runs = 5 }), StringComparison.Ordinal);
        Assert.Contains("--candidate", Refusal(new RecommendationOptions()), StringComparison.Ordinal);
    }

    private static SegmentTable Table(double[] lengths, double[] rates, long? demands = null) =>
        new(
            string.Join(' ', rates),
            [
                .. lengths.Select(
                    (length, index) => new SegmentRow(new SegmentInfo($"s{index}", length), null, rates[index])
                ),
            ],
            demands
        );

    private static double[] Mixed(double[] start, double[][] rates, double[] runs) =>
        [.. start.Select((done, segment) => done + rates.Zip(runs, (row, times) => row[segment] * times).Sum())];

    // Every candidate runs the first segment. The others' rates span four orders of magnitude.
    private static (double[] Lengths, double[][] Rates) RandomCandidates(Random random, int segments, int candidates) =>
        (
            [.. Enumerable.Range(0, segments).Select(_ => (double)random.Next(1, 100))],
            [
                .. Enumerable
                    .Range(0, candidates)
                    .Select(_ =>
                        Enumerable
                            .Range(0, segments)
                            .Select(index =>
                                index == 0 ? 1
                                : random.Next(3) == 0 ? Math.Pow(10, (4 * random.NextDouble()) - 2)
                                : 0
                            )
                            .ToArray()
                    ),
            ]
        );
}

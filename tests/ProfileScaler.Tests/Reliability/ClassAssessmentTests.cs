using ProfileScaler.Reliability;

namespace ProfileScaler.Tests.Reliability;

public sealed class ClassAssessmentTests
{
    private static readonly double LogInverseAlpha = Math.Log(20);

    [Theory]
    [InlineData(
        new[] { 234, 540, 6, 720, 1500 },
        new[] { 0.078, 0.18, 0.002, 0.24, 0.5 },
        9.985774e-4,
        9.985774e-4,
        9.980790e-4
    )]
    [InlineData(
        new[] { 234, 540, 6, 720, 1500 },
        new[] { 0.078, 0.18, 0.102, 0.24, 0.4 },
        5.092745e-2,
        5.092745e-2,
        4.008985e-2
    )]
    [InlineData(
        new[] { 234, 540, 306, 720, 1500 },
        new[] { 0.178, 0.08, 0.002, 0.24, 0.5 },
        2.278805e-3,
        2.278805e-3,
        2.264280e-3
    )]
    public void The_published_bounds_hold_to_seven_digits(
        int[] tests,
        double[] probabilities,
        double singleBin,
        double binFilling,
        double exact
    )
    {
        var result = Assess(tests, probabilities);

        Assert.Equal(
            new[] { singleBin, binFilling, exact }.Select(Digits),
            new[] { result.SingleBin, result.BinFilling, result.Exact }.Select(Digits)
        );
    }

    [Theory]
    [InlineData(new[] { 2, 1, 997 }, new[] { 0.2, 0.2, 0.6 }, 0.599146, 0.399573, 0.260752)]
    [InlineData(new[] { 0, 1000 }, new[] { 0.01, 0.99 }, 1, 0.012966, 0.012961)]
    public void Classes_with_hardly_any_tests_have_the_published_bounds(
        int[] tests,
        double[] probabilities,
        double singleBin,
        double binFilling,
        double exact
    )
    {
        var result = Assess(tests, probabilities);

        Assert.Equal(
            [singleBin, binFilling, exact],
            new[] { result.SingleBin, result.BinFilling, result.Exact }.Select(bound => Math.Round(bound, 6))
        );
    }

    [Fact]
    public void A_mismatch_has_its_worst_class_scale_factor_relevant_tests_and_error()
    {
        var result = Assess([234, 540, 6, 720, 1500], [0.078, 0.18, 0.102, 0.24, 0.4]);

        Assert.Equal((2, 300), (result.WorstClass, result.PaddingFor(0.1)));
        Assert.Equal(51, result.ScaleFactor.Value!.Value, 9);
        Assert.Equal(3000 / 51.0, result.RelevantTests, 9);
        Assert.Equal(0.102 * (1 - Math.Pow(0.05, 1 / 6.0)), result.LowerEstimate, 12);
        Assert.Equal(0.27, result.ApproximationError.Value!.Value, 2);
    }

    [Fact]
    public void With_300_more_tests_in_every_class_a_shift_of_a_tenth_keeps_the_bound() =>
        Assert.Equal(
            Digits(9.985774e-4),
            Digits(Assess([534, 840, 306, 1020, 1800], [0.178, 0.28, 0.102, 0.34, 0.6]).SingleBin)
        );

    [Fact]
    public void A_million_million_tests_keep_their_digits() =>
        Assert.Equal(1, ClassBounds.Exact([new(3e11, 0.3), new(7e11, 0.7)], 0.95) / (LogInverseAlpha / 1e12), 10);

    [Fact]
    public void The_bounds_are_ordered_and_the_exact_one_is_the_best_that_a_grid_finds()
    {
        var random = new Random(2017);
        for (var trial = 0; trial < 200; trial++)
        {
            var share = random.NextDouble();
            int[] tests = [random.Next(1, 1 << random.Next(1, 12)), random.Next(1, 1 << random.Next(1, 12))];
            var result = Assess(tests, [share, 1 - share]);

            var grid = Enumerable
                .Range(0, 2001)
                .Select(step => step / 2000.0)
                .Max(spent =>
                    (share * (1 - Math.Pow(0.05, spent / tests[0])))
                    + ((1 - share) * (1 - Math.Pow(0.05, (1 - spent) / tests[1])))
                );
            Assert.InRange(result.Exact / grid, 1 - 1e-9, 1 + 1e-5);
            Assert.InRange(result.Exact, result.LowerEstimate * (1 - 1e-12), result.BinFilling);
            Assert.InRange(result.BinFilling, 0, result.SingleBin * (1 + 1e-12));
        }
    }

    private static ClassAssessment Assess(int[] tests, double[] probabilities) =>
        new([.. tests.Zip(probabilities, (count, share) => new DemandClass(count, share))], 0.95);

    private static string Digits(double value) =>
        value.ToString("e6", System.Globalization.CultureInfo.InvariantCulture);
}

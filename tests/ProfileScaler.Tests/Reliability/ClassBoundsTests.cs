using ProfileScaler.Reliability;

namespace ProfileScaler.Tests.Reliability;

public sealed class ClassBoundsTests
{
    // The first three are the examples of Bishop and Povyakalo (2017), recomputed from eqs. 20 to 22.
    public static TheoryData<double[], double[], double, double> Examples =>
        new()
        {
            { [234, 540, 6, 720, 1500], [0.078, 0.18, 0.002, 0.24, 0.5], 9.985774e-4, 5e-11 },
            { [234, 540, 6, 720, 1500], [0.078, 0.18, 0.102, 0.24, 0.4], 5.092745e-2, 5e-9 },
            { [234, 540, 306, 720, 1500], [0.178, 0.08, 0.002, 0.24, 0.5], 2.278805e-3, 5e-10 },
            { [2, 1, 997], [0.2, 0.2, 0.6], 0.399573, 5e-7 },
            { [0, 1000], [0.01, 0.99], 0.012966, 5e-7 },
        };

    [Theory]
    [MemberData(nameof(Examples))]
    public void Bin_filling_gives_the_worked_values_in_either_order(
        double[] tests,
        double[] probabilities,
        double bound,
        double tolerance
    )
    {
        var classes = tests.Zip(probabilities, (n, p) => new DemandClass(n, p));
        Assert.Equal(bound, ClassBounds.BinFilling(classes, 0.95), tolerance);
        Assert.Equal(bound, ClassBounds.BinFilling(classes.Reverse(), 0.95), tolerance);
    }

    [Fact]
    public void A_class_that_never_occurs_adds_nothing() =>
        Assert.Equal(Math.Log(100) / 1000, ClassBounds.BinFilling([new(0, 0), new(1000, 1)], 0.99), 1e-15);

    [Theory]
    [InlineData(0, 5)]
    [InlineData(2, 1)]
    [InlineData(10, 50)]
    public void The_bound_is_at_most_one(double tests, double rate) =>
        Assert.Equal(1, ClassBounds.BinFilling([new(tests, rate)], 0.95));

    [Fact]
    public void A_million_million_tests_keep_their_digits() =>
        Assert.Equal(2.995732273554e-12, ClassBounds.BinFilling([new(1e12, 1)], 0.95), 1e-24);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_confidence_level_lies_between_zero_and_one(double confidence) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => ClassBounds.BinFilling([new(10, 1)], confidence));
}

using ProfileScaler.Reliability;

namespace ProfileScaler.Tests.Reliability;

public sealed class GrowthBoundTests
{
    [Theory]
    [InlineData(1, 10_000, 1, 3.678794e-5)]
    [InlineData(10, 1000, 2, 7.357589e-3)]
    [InlineData(1, 1e12, 1, 3.678794e-13)]
    [InlineData(10, 1, 1, 1)]
    [InlineData(10, 1000, 500, 1)]
    [InlineData(10, 1, 0.1, 0.3678794)]
    public void The_bound_is_S_times_N_over_eT_and_at_most_one(
        double faults,
        double tests,
        double scaleFactor,
        double bound
    ) => Assert.Equal(bound, GrowthBound.FailureProbability(faults, tests, scaleFactor), bound * 1e-6);

    [Theory]
    [InlineData(-1, 10, 1)]
    [InlineData(1, 0, 1)]
    [InlineData(1, 10, -1)]
    public void Impossible_arguments_are_refused(double faults, double tests, double scaleFactor) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => GrowthBound.FailureProbability(faults, tests, scaleFactor));
}

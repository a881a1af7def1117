using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Scaling;

namespace ProfileScaler.Tests.Scaling;

/// <summary>
/// Draws tests and a field sample for a program with one faulty loop, and counts how often the tests pass and yet the
/// 95% bound is below the true failure probability. Each scenario tries faults of many sizes, and keeps the worst.
/// </summary>
public sealed class CoverageSimulationTests
{
    private const int Trials = 2000;
    private const int Tests = 1000;

    /// <summary>How a demand's chance of failing grows with its trips k: as 1 − (1 − f)^(k^γ), for this γ.</summary>
    public static TheoryData<double> Faults => [0, 0.25, 0.5, 0.75, 1];

    [Theory]
    [MemberData(nameof(Faults))]
    public void The_bound_covers_faults_by_demand_by_execution_and_in_between(double gamma)
    {
        (Use Test, Use Field, int Sample)[] scenarios =
        [
            (new(Share: 0.01, Trips: 1000), new(1, 1), 1000),
            (new(0.1, 100), new(0.5, 5), 1000),
            (new(1, 1), new(0.01, 1000), 1000),
            (new(0.5, 2), new(0.5, 50), 1000),
            (new(0.3, 10), new(0.3, 10), 1000),
            (new(0, 1), new(0.03, 1), 30),
            (new(0, 1), new(0.01, 1), 100),
            (new(0.005, 20), new(0.2, 3), 5),
        ];

        Assert.All(scenarios, each =>
            Assert.InRange(WorstMissRate(each.Test, each.Field, each.Sample, gamma, Sound), 0, 0.05)
        );
    }

    [Fact]
    public void The_bound_per_execution_misses_a_fault_by_demand_and_a_small_sample()
    {
        static double PerExecution(Comparison comparison) => comparison.PerExecutionBound.Value!.Value;

        Assert.InRange(WorstMissRate(new(0.01, 1000), new(1, 1), sample: 1000, gamma: 0, PerExecution), 0.5, 1);
        Assert.InRange(WorstMissRate(new(0, 1), new(0.01, 1), sample: 100, gamma: 0, PerExecution), 0.3, 1);
    }

    [Fact]
    public void Only_the_mixed_bound_covers_a_fault_in_between_when_one_test_makes_most_of_the_trips()
    {
        var (test, field) = (new Use(1, 1) { TripsOfOneDemand = 1e5 }, new Use(1, 100));

        Assert.InRange(WorstMissRate(test, field, sample: 10_000, gamma: 0.5, Sound), 0.1, 1);
        Assert.InRange(
            WorstMissRate(test, field, sample: 10_000, gamma: 0.5, each => each.MixedBound.Value!.Value),
            0,
            0.05
        );
    }

    private static double Sound(Comparison comparison) => comparison.ConfidenceBound.Value!.Value;

    private static double WorstMissRate(Use test, Use field, int sample, double gamma, Func<Comparison, double> boundOf)
    {
        var random = new Random(1963);
        var faultSizes = Enumerable.Range(0, 29).Select(step => Math.Pow(10, -step / 4.0)).ToList();
        var bounds = new Dictionary<(int, int), double>();
        var misses = new int[faultSizes.Count];
        for (var trial = 0; trial < Trials; trial++)
        {
            var reach = (Test: test.DrawReach(Tests, random), Field: field.DrawReach(sample, random));
            if (!bounds.TryGetValue(reach, out var bound))
            {
                bound = boundOf(Rescaling.Compare(test.Table(Tests, reach.Test), field.Table(sample, reach.Field)));
                bounds[reach] = bound;
            }

            foreach (var (index, size) in faultSizes.Index())
            {
                double Survival(double trips) => Math.Pow(1 - size, Math.Pow(trips, gamma));
                var ofLongDemand = test.TripsOfOneDemand > 0 ? Survival(test.TripsOfOneDemand) : 1;
                var testsPass = random.NextDouble() < Math.Pow(Survival(test.Trips), reach.Test) * ofLongDemand;
                var truth = field.Share * (1 - Survival(field.Trips));
                misses[index] += testsPass && bound < truth ? 1 : 0;
            }
        }

        return misses.Max() / (double)Trials;
    }

    /// <summary>This share of the demands enter the loop, and each makes so many trips.</summary>
    private sealed record Use(double Share, long Trips)
    {
        public double TripsOfOneDemand { get; init; }

        public int DrawReach(int demands, Random random) =>
            Share is 0 or 1
                ? (int)Share * demands
                : Enumerable.Range(0, demands).Count(_ => random.NextDouble() < Share);

        public SegmentTable Table(long demands, long reach)
        {
            SegmentRow Row(string id, long count, long entered) =>
                new(new SegmentInfo(id, 10), count, count / (double)demands)
                {
                    Reach = entered,
                    ReachShare = entered / (double)demands,
                };
            var loop = Row("loop", (reach * Trips) + (long)TripsOfOneDemand, reach);
            return new SegmentTable("table", [Row("main", demands, demands), loop], demands)
            {
                ReachBasis = new ReachBasis(demands, IsSample: false, OutsideShare: 0),
            };
        }
    }
}

using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

[BuildsPrograms]
public sealed class TripSampleTests(TripSample trip)
{
    private static readonly string[] Inputs =
    [
        "normal",
        "uniform",
        "bathtub",
        "startup",
        "overpower",
        "loss-of-flow",
        "sensor-faults",
    ];

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void With_no_annotation_no_recorded_profile_exceeds_a_maximum_rate_or_the_worst_case(OptimizationLevel build)
    {
        var profiles = Array.ConvertAll(Inputs, inputs => SegmentTable.Read(trip.Record(inputs, build: build)));
        foreach (var test in profiles)
        {
            var worst = WorstCaseAnalysis.Analyze(test);

            Assert.Empty(worst.Unbounded);
            Assert.All(profiles, field =>
            {
                Assert.InRange(Rescaling.Compare(test, field).ScaleFactor, 0, worst.PathBound.Value!.Value);
                Assert.All(field.Rows.Zip(worst.Segments).Where(pair => pair.First.Segment.Length > 0), pair =>
                    Assert.InRange(pair.First.Rate!.Value, 0, pair.Second.MaxRate!.Value)
                );
            });
        }
    }

    [Fact]
    public void No_recorded_profile_scales_the_bound_up_against_the_fair_one()
    {
        var fair = FairAnalysis.Analyze(SegmentTable.Read(trip.Record("normal")));
        var asTest = new SegmentTable(
            "fair",
            [.. fair.Segments.Select(row => new SegmentRow(row.Segment, null, row.FairRate))],
            10_000
        );

        Assert.InRange(fair.WorstScale.Value!.Value, 0.999, 1.001);
        Assert.All(Inputs, inputs =>
            Assert.InRange(Rescaling.Compare(asTest, SegmentTable.Read(trip.Record(inputs))).ScaleFactor, 0, 1.001)
        );
    }
}

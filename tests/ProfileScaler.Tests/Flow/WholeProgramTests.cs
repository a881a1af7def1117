using Microsoft.CodeAnalysis;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

[BuildsPrograms]
public sealed class WholeProgramTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 9)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_hostile_run_exceeds_no_maximum_rate_and_no_path_bound(int seed)
    {
        var onlyBounded = seed % 3 == 0;
        var program = TestProgram.FromText(scratch, new WholeProgram(seed, onlyBounded).Write()) with
        {
            Build = seed % 2 == 0 ? OptimizationLevel.Debug : OptimizationLevel.Release,
        };
        var runs = TwoRuns.Of(program.InstrumentIn(scratch["app"], "P.Serve"));

        var worst = WorstCaseAnalysis.Analyze(runs.Test);

        runs.AssertFieldIsWithin(worst);

        // Calling everything unbounded would pass the check above, so much of what the field ran must have a maximum.
        var ran = worst
            .Segments.Where((row, index) => row.Segment.Length > 0 && runs.Field.Rows[index].Count > 0)
            .ToList();
        Assert.InRange(ran.Count(row => row.MaxRate is not null), ran.Count / 4, ran.Count);
        Assert.Equal(onlyBounded, worst.PathBound.Value is not null);
        if (onlyBounded)
        {
            AssertFairProfileCovers(runs);
        }
    }

    private static void AssertFairProfileCovers(TwoRuns runs)
    {
        var fair = FairAnalysis.Analyze(runs.Test);
        var length = fair.Segments.Where(row => row.FairRate > 0).Sum(row => row.Segment.Length);
        var ran = runs
            .Field.Rows.Zip(fair.Segments)
            .Where(pair => pair.First.Count > 0 && pair.First.Segment.Length > 0);
        var scaleFactor = ran.Sum(pair =>
            pair.First.Segment.Length / length * pair.First.Rate!.Value / pair.Second.FairRate
        );

        Assert.InRange(fair.WorstScale.Value!.Value, 0.999, 1.001);
        Assert.InRange(scaleFactor, 0, fair.WorstScale.Value.Value * (1 + 1e-9));
    }
}

using CsCheck;
using ProfileScaler.Flow;
using ProfileScaler.Scaling;

namespace ProfileScaler.Tests.Flow;

public sealed class BoundPropertyTests
{
    private const double Rounding = 1 + 1e-9;
    private const int Programs = 100;
    private const int Flows = 6;

    private static readonly FlowOptions Walks = new() { AssumedLoopBound = RandomProgram.LongestWalk };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void No_flow_exceeds_the_path_bound_nor_that_the_sum_bound(bool structured) => ForEach(structured, program =>
        {
            var test = program.Run(demands: 20);
            var worst = WorstCaseAnalysis.Analyze(test, options: Walks);

            // The analysis caps the path bound at the sum bound, so the path is weighed again here.
            Assert.Equal(1, worst.Segments.Sum(row => row.Weight * row.PathRate) / worst.PathBound.Value!.Value, 9);
            Assert.InRange(worst.PathBound.Value.Value, 0, worst.SumBound.Value!.Value);
            for (var flow = 0; flow < Flows; flow++)
            {
                var field = program.Run(demands: 1 + flow);
                Assert.InRange(Rescaling.Compare(test, field).ScaleFactor, 0, worst.PathBound.Value.Value * Rounding);
                Assert.All(field.Rows.Zip(worst.Segments), pair =>
                    Assert.InRange(pair.First.Rate!.Value, 0, pair.Second.MaxRate!.Value * Rounding)
                );
            }
        });

    [Fact]
    public void The_path_bound_of_a_structured_program_is_its_heaviest_run() => ForEach(structured: true, program =>
        {
            var worst = WorstCaseAnalysis.Analyze(program.Run(demands: 20));

            Assert.Equal(
                1,
                worst.PathBound.Value!.Value / program.Heaviest([.. worst.Segments.Select(row => row.Weight)]),
                9
            );
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void No_flow_scales_the_bound_up_against_the_fair_profile(bool structured) => ForEach(structured, program =>
        {
            var fair = FairAnalysis.Analyze(program.Run(demands: 5), options: Walks);
            var length = fair.Segments.Where(row => row.FairRate > 0).Sum(row => row.Segment.Length);

            Assert.InRange(fair.WorstScale.Value!.Value, 1 / Rounding, 1.001);
            for (var flow = 0; flow < Flows; flow++)
            {
                var terms = program
                    .Run(demands: 1 + flow)
                    .Rows.Zip(fair.Segments, (field, row) =>
                        field.Count > 0 ? row.Segment.Length / length * field.Rate!.Value / row.FairRate : 0
                    );
                Assert.InRange(terms.Sum(), 0, fair.WorstScale.Value.Value * Rounding);
            }
        });

    // The generator is stepped from one seed, so every run tries the same programs.
    private static void ForEach(bool structured, Action<RandomProgram> check)
    {
        var source = new PCG(1, 2002);
        for (var left = Programs; left > 0; left--)
        {
            check(new RandomProgram(Gen.Int.Generate(source, null, out _), structured));
        }
    }
}

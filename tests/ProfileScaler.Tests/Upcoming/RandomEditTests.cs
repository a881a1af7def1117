using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Scaling.Upcoming;

namespace ProfileScaler.Tests.Upcoming;

[BuildsPrograms]
public sealed class RandomEditTests
{
    [Theory]
    [InlineData(1, OptimizationLevel.Release)]
    [InlineData(2, OptimizationLevel.Debug)]
    public void After_random_edits_no_segment_gets_less_use_than_it_really_has(int seed, OptimizationLevel inTest)
    {
        using var scratch = new ScratchFolder();
        SegmentTable Record(string name, string source, OptimizationLevel build)
        {
            var program = new TestProgram("App", scratch.Write($"{name}/App.cs", source)) { Build = build };
            var (outcome, profile) = TestProgram.RecordWith(
                perDemand: "1",
                program.InstrumentIn(scratch[name], "P.Serve")
            );
            outcome.Succeeded();
            return SegmentTable.Of(profile, name);
        }

        var random = new RandomProgram(seed, count: 150);
        var field = Record("before", random.Source(), OptimizationLevel.Release);
        random.Edit();
        var real = Record("after", random.Source(), inTest);

        var shortfalls = Shortfalls.Of(CarryOver(field, real), real);

        Assert.True(shortfalls.Count == 0, string.Join('\n', shortfalls));
    }
}

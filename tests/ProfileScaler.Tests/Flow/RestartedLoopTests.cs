using Microsoft.CodeAnalysis;
using ProfileScaler.Flow;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

/// <summary>A loop with a true bound in a comment, inside an endless one that has no code of its own.</summary>
[BuildsPrograms]
public sealed class RestartedLoopTests : IDisposable
{
    private const string Bound = "\n// profilescaler: bound 3\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("for (;;) {" + Bound + "for (var i = 0; i < three; i++) if (Done()) return;\n}")]
    [InlineData("while (true) {" + Bound + "foreach (var i in new int[three]) if (Done()) return;\n}")]
    [InlineData("for (;;) {" + Bound + "while (left % 4 != 3 || left-- < 0) if (Done()) return;\n}")]
    [InlineData("again:" + Bound + "for (var i = 0; i < three; i++) { if (Done()) return; if (i == 1) goto again; }")]
    [InlineData("again:" + Bound + "while (three > 0) { if (Done()) return; if (left % 2 == 0) goto again; }")]
    public void The_comment_does_not_bound_the_restarts(string loops)
    {
        foreach (var build in (OptimizationLevel[])[OptimizationLevel.Debug, OptimizationLevel.Release])
        {
            var worst = WorstCaseOf(loops, build);

            Assert.Null(worst.Segments.First(row => row.Segment.Method == "S.Done").MaxRate);
        }
    }

    [Fact]
    public void The_missing_limit_is_named_after_the_endless_loop()
    {
        var loops = "for (;;) {" + Bound + "for (var i = 0; i < three; i++) if (Done()) return;\n}";

        var missing = Assert.Single(WorstCaseOf(loops, OptimizationLevel.Release).Unbounded);

        Assert.Equal((LimitKind.Loop, "S.Serve(Int32): for (;;)"), (missing.Kind, missing.Key));
    }

    private WorstCase WorstCaseOf(string loops, OptimizationLevel build)
    {
        var source = $$"""
            S.Left(args[0] == "field" ? 100 : 0);
            S.Serve(3);
            static class S
            {
                static int left;
                public static void Left(int calls) => left = calls;
                static bool Done() => left-- <= 0;
                public static void Serve(int three)
                {
                    {{loops}}
                }
            }
            """;
        var program = TestProgram.FromText(scratch, source) with { Build = build };
        return WorstCaseAnalysis.Analyze(TwoRuns.Of(program.InstrumentIn(scratch[$"{build}"], "S.Serve")).Test);
    }
}

using ProfileScaler.Flow;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Flow;

/// <summary>
/// A guard throws in one line, and its callers go on with nine if it does not. The share p of throws that maximises
/// ln p + 9 ln (1 − p) is 0.1.
/// </summary>
public sealed class FairThrowTests
{
    private static readonly Segment Throw = Node(1) with { Throws = true };
    private static readonly MethodMap Guard = Method("Guard", Node(0, 1, 2), Throw, Node(0));

    [Theory]
    [InlineData(FairRule.Optimum)]
    [InlineData(FairRule.Dominance)]
    public void A_throw_ends_every_caller(FairRule rule)
    {
        var serve = Method("Serve", Node(0, 1).Calling("Middle"), Node(5));
        var middle = Method("Middle", Node(0, 1).Calling("Guard"), Node(4));

        var fair = FairAnalysis.Analyze(Recorded(1, [1, 1, 1, 1, 1, 0, 1], serve, middle, Guard), rule);

        Assert.Equal([1, 0.9, 1, 0.9, 1, 0.1, 0.9], fair.Segments.Select(row => Math.Round(row.FairRate, 5)));
    }

    [Fact]
    public void A_helper_that_always_throws_never_returns()
    {
        var serve = Method("Serve", Node(1, 1, 2), Node(0, 2).Calling("Fail"), Node(9));

        var fair = FairAnalysis.Analyze(Recorded(1, [1, 0, 1, 0], serve, Method("Fail", Throw)));

        Assert.Equal(0.1, fair.Segments[3].FairRate, 5);
    }

    [Fact]
    public void A_throw_runs_a_finally_and_not_what_follows_it()
    {
        var inTry = Node(0).Calling("Guard") with { Edges = [new Edge(1), new Edge(1, EdgeKind.Exception)] };
        var serve = Method("Serve", inTry, Node(3, 2), Node(9)) with
        {
            Handlers = [new Handler(HandlerKind.Finally, 1, 1)],
        };

        var fair = FairAnalysis.Analyze(Recorded(1, [1, 1, 1, 1, 0, 1], serve, Guard));

        Assert.Equal([1, 1, 0.9, 1, 0.1, 0.9], fair.Segments.Select(row => Math.Round(row.FairRate, 5)));
    }

    [Fact]
    public void A_throw_that_is_caught_skips_only_the_rest_of_the_try()
    {
        var inTry = Node(0).Calling("Guard") with { Edges = [new Edge(1), new Edge(2, EdgeKind.Exception)] };
        var serve = Method("Serve", inTry, Node(9, 3), Node(0, 3), Node(50));

        var fair = FairAnalysis.Analyze(Recorded(1, [1, 1, 0, 1, 1, 0, 1], serve, Guard));

        Assert.Equal((1, 0.1), (Math.Round(fair.Segments[3].FairRate, 5), Math.Round(fair.Segments[5].FairRate, 5)));
    }

    [Fact]
    [BuildsPrograms]
    public void A_compiled_guard_seldom_throws_and_the_end_of_a_loop_is_no_condition()
    {
        const string Source = """
            S.Serve(1);
            static class S
            {
                static int total;
                public static void Serve(int size)
                {
                    lock (typeof(S)) Require(size);
                    while (total < 0 || Math.Abs(total) == 7) total++;
                    total += size;
                    total *= 3;
                    total -= 5;
                }
                static void Require(int size)
                {
                    if (size < 0) throw new ArgumentException("negative");
                }
            }
            """;
        using var scratch = new ScratchFolder();
        var program = TestProgram.FromText(scratch, Source);
        var test = TwoRuns.Of(program.InstrumentIn(scratch["app"], "S.Serve")).Test;

        var guard = FairAnalysis.Analyze(test).Decisions.Single(decision => decision.Condition == "size < 0");
        var afterLoop = test.Rows.Index().First(row => row.Item.Segment.Lines.Contains(9)).Index;

        Assert.InRange(guard.Outcomes.Single(outcome => outcome.Label == "true").FairShare!.Value, 0.01, 0.25);
        Assert.Empty(new GuardChains(new ProgramModel(test.Recording!, new FlowOptions())).To(afterLoop));
    }

    [Fact]
    public void The_second_half_of_a_loops_condition_is_no_guard_of_what_follows()
    {
        // while (a || b) body; rest. With no source, a and b are two decisions.
        var serve = Method("Serve", Node(1, 2), Node(1, 2), Node(1, 1, 3), Node(1, 1, 4), Node(1));
        var test = Recorded(1, [1, 0, 1, 1, 1], serve);

        Assert.Empty(new GuardChains(new ProgramModel(test.Recording!, new FlowOptions())).To(4));
    }
}

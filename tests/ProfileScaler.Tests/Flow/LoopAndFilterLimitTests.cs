using ProfileScaler.Flow;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

/// <summary>Which loops and exception filters need a limit, and the maximum rates that follow from one.</summary>
[BuildsPrograms]
public sealed class LoopAndFilterLimitTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_loop_whose_demand_can_fail_in_a_static_constructor_is_not_limited_by_the_demands()
    {
        const string Source = """
            Fine.Serve();
            for (var i = 0; i < args[0].Length * 3; i++)
            {
                try { Broken.Serve(); }
                catch (TypeInitializationException) { Console.Write("again"); }
            }
            static class Fine { public static void Serve() { } }
            static class Broken
            {
                static Broken() { if (Environment.CommandLine.EndsWith("field")) throw new IOException(); }
                public static void Serve() { }
            }
            """;
        var program = TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "Fine.Serve", "Broken.Serve");

        var worst = WorstCaseAnalysis.Analyze(TwoRuns.Of(program).Test);

        Assert.Null(worst.Segments.First(row => row.Segment.Lines.Contains(5)).MaxRate);
    }

    [Fact]
    public void The_condition_of_an_empty_loop_runs_once_more_than_its_limit()
    {
        const string Source = """
            S.Serve(args[0] == "field" ? 5 : 0);
            static class S
            {
                static int left;
                public static void Serve(int trips)
                {
                    left = trips;
                    while (Next()) { }
                }
                static bool Next() => left-- > 0;
            }
            """;
        var runs = TwoRuns.Of(TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "S.Serve"));

        var worst = WorstCaseAnalysis.Analyze(runs.Test, options: new FlowOptions { AssumedLoopBound = 5 });

        Assert.Equal(6, worst.Segments.Single(row => row.Segment.Method == "S.Next").MaxRate);
        runs.AssertFieldIsWithin(worst);
    }

    [Fact]
    public void A_filter_that_repeats_keeps_to_the_path_bound_once_it_has_a_limit()
    {
        const string Source = """
            for (var i = 0; i < 4; i++) S.Serve(args[0] == "field");
            static class S
            {
                static int total;
                public static void Serve(bool faulty)
                {
                    try
                    {
                        for (var attempt = 0; attempt < 20; attempt++)
                        {
                            try
                            {
                                try { if (faulty) throw new IOException(); }
                                finally { if (faulty) throw new TimeoutException(); }
                            }
                            catch (TimeoutException) { }
                        }
                        total++;
                    }
                    catch (Exception) when (Log()) { }
                }
                static bool Log() => ++total > 0;
            }
            """;
        var runs = TwoRuns.Of(TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "S.Serve"));

        var missing = Assert.Single(WorstCaseAnalysis.Analyze(runs.Test).Unbounded, limit =>
            limit.Kind == LimitKind.Repeats
        );
        var limits = new LimitsFile("limits.json", [new LimitEntry(LimitKind.Repeats, missing.Key, 20)]);
        var worst = WorstCaseAnalysis.Analyze(
            runs.Test,
            options: new FlowOptions { Limits = limits, AssumedLoopBound = 20 }
        );

        Assert.Equal("S.Serve(Boolean): exception filter", missing.Key);
        Assert.Equal(20, runs.Field.Rows.Single(row => row.Segment.Method == "S.Log").Rate);
        Assert.Equal(20, worst.Segments.Single(row => row.Segment.Method == "S.Log").PathRate);
        Assert.NotNull(worst.PathBound.Value);
        runs.AssertFieldIsWithin(worst);
    }

    [Fact]
    public void A_filter_repeats_in_initialisation_too()
    {
        const string Source = """
            S.Serve(args[0] == "field");
            static class S
            {
                // profilescaler: initialization
                public static void Serve(bool faulty)
                {
                    try
                    {
                        try { if (faulty) throw new IOException(); }
                        finally { if (faulty) throw new TimeoutException(); }
                    }
                    catch (Exception) when (Log()) { }
                }
                static bool Log() => Environment.ProcessId > 0;
            }
            """;
        var runs = TwoRuns.Of(TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "S.Serve"));

        var missing = Assert.Single(WorstCaseAnalysis.Analyze(runs.Test).Unbounded);
        var limits = new LimitsFile("limits.json", [new LimitEntry(LimitKind.Repeats, missing.Key, 2)]);
        var worst = WorstCaseAnalysis.Analyze(runs.Test, options: new FlowOptions { Limits = limits });

        Assert.Equal(2, runs.Field.Rows.Single(row => row.Segment.Method == "S.Log").Rate);
        Assert.Equal(2, worst.Segments.Single(row => row.Segment.Method == "S.Log").MaxRate);
        runs.AssertFieldIsWithin(worst);
    }

    [Fact]
    public void A_loop_in_initialisation_is_listed_when_its_limit_is_missing()
    {
        const string Source = """
            S.Serve(args[0].Length);
            static class S
            {
                // profilescaler: initialization
                public static void Serve(int size)
                {
                    while (size-- > 0) Console.Write("");
                }
            }
            """;
        var runs = TwoRuns.Of(TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "S.Serve"));

        var missing = Assert.Single(WorstCaseAnalysis.Analyze(runs.Test).Unbounded);

        Assert.Equal("S.Serve(Int32): while (size-- > 0)", missing.Key);
    }

    [Fact]
    public void A_true_limit_on_a_filter_is_taken_though_its_iterator_is_left_unfinished()
    {
        const string Source = """
            S.Serve();
            static class S
            {
                public static void Serve() { foreach (var item in Items()) break; }
                static IEnumerable<int> Items()
                {
                    try { try { throw new IOException(); } finally { Console.Write(""); } }
                    catch (Exception) when (Log()) { }
                    yield return 1;
                }
                static bool Log() => Environment.ProcessId > 0;
            }
            """;
        var test = TwoRuns.Of(TestProgram.FromText(scratch, Source).InstrumentIn(scratch["app"], "S.Serve")).Test;
        var limit = new LimitEntry(LimitKind.Repeats, "S.Items() body: exception filter", 1);

        var worst = WorstCaseAnalysis.Analyze(
            test,
            options: new FlowOptions { Limits = new LimitsFile("limits.json", [limit]), AssumedLoopBound = 1 }
        );

        Assert.Equal(1, worst.Segments.Single(row => row.Segment.Method == "S.Log").MaxRate);
    }
}

using System.Text.Json;
using ProfileScaler.Flow;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Flow.BareGraphs;

namespace ProfileScaler.Tests.Flow;

/// <summary>
/// The rates of set-up code and of entry points, stated limits on calls, and maps of the first release.
/// </summary>
public sealed class RootTests
{
    [Fact]
    public void Set_up_code_that_never_ran_may_run_in_each_process()
    {
        var lazy = Node(1) with { Marks = [new Mark(MarkKind.Initialization)] };
        var initializer = Method("Init", Node(1)) with { Kind = MethodKind.Initializer };
        var recorded = Recorded(20, [20, 0, 20, 0], Method("Serve", Node(1, 1, 2), lazy, Node(1)), initializer);

        var worst = WorstCaseAnalysis.Analyze((recorded.Recording! with { Processes = 10 }).Table());

        Assert.Equal([1, 0.5, 1, 0.5], worst.Segments.Select(row => row.MaxRate));
    }

    [Fact]
    public void An_entry_point_that_calls_itself_is_a_recursion()
    {
        var main = Method("Main", Node(1, 1, 2), Node(1).Calling("Main"), Node(1)) with { IsEntryPoint = true };
        var test = Table(new AssemblyMap("App", [main]), 1, [1, 0, 1]);

        Assert.Equal(LimitKind.Recursion, Assert.Single(WorstCaseAnalysis.Analyze(test).Unbounded).Kind);
        Assert.Equal(50, Analyze(test, LimitKind.Recursion, "Main()", 50).Segments[0].MaxRate);
    }

    [Theory]
    [InlineData(1000, 2)]
    [InlineData(1.5, 1.5)]
    public void A_stated_limit_on_calls_never_loosens_what_the_callers_prove(double stated, double expected)
    {
        // Two of three branches call Sub, so its maximum rate is 2, and no path calls it more than once.
        var serve = Method("Serve", Node(1, 1, 2, 3), Node(1).Calling("Sub"), Node(1).Calling("Sub"), Node(1));
        var test = Recorded(4, [4, 1, 1, 2, 2], serve, Method("Sub", Node(4)));

        var worst = Analyze(test, LimitKind.Calls, "Sub()", stated);

        Assert.Equal(expected, worst.Segments[4].MaxRate);
        Assert.Equal((1 + (1 / 0.25) + (4 / 0.5)) / 8, worst.PathBound.Value!.Value, 9);
    }

    [Fact]
    public void A_state_machine_whose_suspensions_were_not_understood_is_unbounded()
    {
        var start = Node(1) with { Calls = [new Call("Machine::MoveNext():System.Void", CallKind.StateMachine)] };
        var body = Method("Machine::MoveNext():System.Void", Node(1)) with { Kind = MethodKind.Nested };

        Assert.Null(WorstCaseAnalysis.Analyze(Recorded(1, [1, 1], Method("Serve", start), body)).Segments[1].MaxRate);
    }

    [Fact]
    public void A_map_of_the_first_release_errs_high_where_it_lacks_a_fact()
    {
        var stored = SegmentTable.Read(Repository.TestData("Formats/v1/collected.psprof"));
        var serve = Method("Serve", Node(1).Calling("Helper")) with { IsDemand = true };
        var main = Method("Main", Node(1).Calling("Serve", "System.Console::WriteLine()")) with { IsEntryPoint = true };
        var library = Table(OfFirstRelease(serve, Method("Helper", Node(1))), 1, [1, 1]);
        var program = Table(OfFirstRelease(serve, Method("Helper", Node(1)), main), 1, [1, 1, 1]);

        Assert.False(stored.Recording!.Assemblies.Single().Map.HasCallFacts);
        Assert.Contains(
            "earlier release",
            Assert.Single(WorstCaseAnalysis.Analyze(library).Warnings),
            StringComparison.Ordinal
        );
        Assert.Null(WorstCaseAnalysis.Analyze(library).Segments[1].MaxRate);
        Assert.Equal(1, Analyze(library, LimitKind.Calls, "outside calls into App", 0).Segments[1].MaxRate);
        Assert.Equal(1, WorstCaseAnalysis.Analyze(program).Segments[1].MaxRate);
    }

    [Fact]
    public void In_a_map_of_the_first_release_a_handler_may_start_with_a_filter()
    {
        var inTry = Node(1, 3).Calling("System.IO.File::Delete()");
        var throwing = inTry with { Edges = [.. inTry.Edges, new Edge(1, EdgeKind.Exception)] };
        var serve = Method("Serve", throwing, Node(1, 2), Node(1, 3), Node(1)) with { IsDemand = true };

        var worst = WorstCaseAnalysis.Analyze(Table(OfFirstRelease(serve), 1, [1, 0, 0, 1]));

        Assert.Null(worst.Segments[1].MaxRate);
    }

    [Fact]
    public void A_recursion_too_deep_to_follow_leaves_a_fair_profile_with_no_certificate()
    {
        var deep = Method("Deep", Node(1, 1, 2), Node(1).Calling("Deep"), Node(1));
        var limits = new LimitsFile("limits.json", [new LimitEntry(LimitKind.Recursion, "Deep()", 400_000)]);
        var test = Recorded(1, [1, 2, 1, 1], Method("Serve", Node(1).Calling("Deep")), deep);

        Assert.Null(FairAnalysis.Analyze(test, options: new FlowOptions { Limits = limits }).WorstScale.Value);
    }

    [Fact]
    public void The_template_keeps_an_unbounded_branch_among_more_than_it_can_list()
    {
        // No test takes any of 60 branches. The last leads to a loop with no bound.
        const int Branches = 60;
        var arms = Enumerable.Range(1, Branches).Select(arm => arm == Branches ? Node(1, arm, arm + 1) : Node(1));
        var serve = Method("Serve", [Node(1, [.. Enumerable.Range(1, Branches + 1)]), .. arms, Node(1)]);

        var worst = WorstCaseAnalysis.Analyze(Recorded(1, [1, .. new long[Branches], 1], serve));

        Assert.Contains($"Serve(): decision is branch {Branches}", worst.Template!().Select(entry => entry.Key));
    }

    private static WorstCase Analyze(SegmentTable test, LimitKind kind, string key, double limit) =>
        WorstCaseAnalysis.Analyze(
            test,
            options: new() { Limits = new("limits.json", [new LimitEntry(kind, key, limit)]) }
        );

    private static SegmentTable Table(AssemblyMap map, long demands, long[] counts) =>
        Recordings.Of(demands, new AssemblyCounts(new PackedMap(map), counts, demands)).Table();

    /// <summary>A map as it is read from a file that names no revision.</summary>
    private static AssemblyMap OfFirstRelease(params MethodMap[] methods)
    {
        var json = JsonSerializer.SerializeToNode(new AssemblyMap("App", [.. methods]), FileJson.Map)!.AsObject();
        json.Remove("revision");
        return json.Deserialize(FileJson.Map)!;
    }
}

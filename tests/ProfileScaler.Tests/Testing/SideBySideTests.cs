using ProfileScaler.Input;
using ProfileScaler.Instrumentation;
using ProfileScaler.Source.Projects;
using ProfileScaler.Testing;
using ProfileScaler.Testing.Building;
using ProfileScaler.Testing.Running;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>The parts that let several test projects run at once.</summary>
public sealed class SideBySideTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("-m:1", 1)]
    [InlineData("/M:7", 7)]
    [InlineData("--maxcpucount:1", 1)]
    [InlineData("-m:1 -maxCpuCount:7", 7)]
    [InlineData("--max-parallel-test-modules 1", 1)]
    [InlineData("--max-parallel-test-modules=7 -m:9", 7)]
    [InlineData("-- RunConfiguration.MaxCpuCount=1", 1)]
    [InlineData("-- RunConfiguration.MaxCpuCount=0", null)]
    [InlineData("-m --filter -m:1 --maximum-parallel-tests 1", null)]
    public void The_users_limit_holds_and_otherwise_each_processor_gets_a_run(string arguments, int? expected) =>
        Assert.Equal(expected ?? Environment.ProcessorCount, Limit(Options(arguments)));

    [Fact]
    public void Counts_for_each_test_or_a_project_or_a_response_file_can_ask_for_one_run_at_a_time()
    {
        var options = Options("-m:7");
        Assert.Equal(1, Limit(options with { PerTest = true }));
        Assert.Equal(1, Limit(options, facts: "BuildInParallel=False"));

        scratch.Write("Directory.Build.rsp", "# -m:1\n-nologo");
        Assert.Equal(7, Limit(options, facts: "BuildInParallel=true"));

        scratch.Write("Directory.Build.rsp", "-nologo \"-m:1\"");
        Assert.Equal(1, Limit(options));
    }

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("TestTfmsInParallel=false", 2)]
    public void A_project_can_ask_for_its_frameworks_to_run_in_turn(string facts, params int[] sizes)
    {
        var file = scratch.Write("facts", facts);
        var project = new TestProject(new BuiltProject(file), [new BuiltProject(file)]);

        Assert.Equal(sizes, FirstRuns.BatchesOf(project).Select(batch => batch.Tests.Count));
    }

    [Fact]
    public void Jobs_run_together_up_to_the_limit_and_their_results_keep_their_order()
    {
        using var pair = new Barrier(2);
        var running = 0;

        var results = SideBySide.Run(6, mostAtOnce: 2, job =>
        {
            Assert.InRange(Interlocked.Increment(ref running), 1, 2);
            Assert.True(pair.SignalAndWait(Patience));
            Interlocked.Decrement(ref running);
            return job * 10;
        });

        Assert.Equal([0, 10, 20, 30, 40, 50], results);
    }

    [Fact]
    public void No_job_starts_after_one_has_thrown_and_its_own_exception_comes_out()
    {
        var started = new List<int>();
        int Job(int number)
        {
            started.Add(number);
            return number == 1 ? throw new OperationCanceledException() : number;
        }

        Assert.Throws<OperationCanceledException>(() => SideBySide.Run(4, mostAtOnce: 1, Job));
        Assert.Equal([0, 1], started);
    }

    [Fact]
    public void The_first_unfinished_run_speaks_at_once_and_the_others_in_their_order()
    {
        var said = new List<string>();
        var turns = new OutputTurns(3);
        void Say(int run, string line) => turns.InTurn(run, said.Add)(line);

        Say(2, "c");
        Say(1, "b1");
        Say(0, "a");
        turns.End(2);
        Assert.Equal(["a"], said);

        turns.End(0);
        Say(1, "b2");
        Assert.Equal(["a", "b1", "b2"], said);

        turns.End(1);
        Assert.Equal(["a", "b1", "b2", "c"], said);
    }

    [Fact]
    public void A_report_replaces_one_of_an_earlier_command_but_not_one_of_another_run()
    {
        scratch.Write("results/all.trx", "old");
        scratch.Write("one/all.trx", "one");
        scratch.Write("two/all.trx", "two");
        scratch.Write("two/id/coverage.xml", "attached");
        var results = new SharedResults();

        results.Add(scratch["one"], scratch["results"]);
        results.Add(scratch["two"], scratch["results"]);

        string[] names = ["all.trx", "all[1].trx", "id/coverage.xml"];
        Assert.Equal(["one", "two", "attached"], names.Select(name => File.ReadAllText(scratch[$"results/{name}"])));
    }

    private static SuiteOptions Options(string arguments) =>
        new(new InstrumentationOptions("", ""), new RunnerArguments(null, null).With(arguments.Split(' ')), _ => { });

    private int Limit(SuiteOptions options, string facts = "")
    {
        var project = new TestProject(new BuiltProject(scratch.Write("facts", facts)), []);
        return ParallelLimit.OfRuns(scratch["src/All.sln"], [project], options);
    }
}

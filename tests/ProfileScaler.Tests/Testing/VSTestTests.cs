using System.Diagnostics;
using System.Text.RegularExpressions;
using ProfileScaler.Tests.Runtime;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Testing.SuiteExpectations;

namespace ProfileScaler.Tests.Testing;

/// <summary>The command <c>test</c> on testdata/Suites under VSTest.</summary>
[BuildsPrograms]
public sealed class VSTestTests(VSTestSuites suites) : IClassFixture<VSTestSuites>, IDisposable
{
    private const string Xunit2 = "Xunit2.Tests";

    private readonly TestRecording recording = new();
    private readonly UserTree tree = suites.Tree;

    public void Dispose() => recording.Dispose();

    [Fact]
    public void Every_framework_gives_exact_parts_and_the_users_build_is_neither_repeated_nor_changed()
    {
        const string Filter = "FullyQualifiedName~Suites.|FullyQualifiedName~Evidence.|FullyQualifiedName~Children.";
        var (outputs, times) = (OutsideObj(tree.Content()), tree.AssemblyTimes());

        var outcome = recording.Run(tree.Root, "VSTest.slnx", "--per-test", "--", "--filter", Filter).Succeeded();

        Assert.Contains("serially", outcome.Error);
        Assert.Contains("Counting Meter.", outcome.Error);
        Assert.DoesNotContain("warning", outcome.Error);
        Assert.DoesNotContain("Only tests refer", outcome.Error);

        // There are 16 cases in Suites and 8 in Evidence, and one test whose child process reads.
        string[] frameworks = ["MSTest", "NUnit", "Xunit2", "Xunit3"];
        Assert.Equal((25, 25, 0, true), recording.Verdict);
        Assert.Equal(
            [
                "Children.Xunit3Cases.Reads: ",
                .. frameworks.SelectMany(EvidenceParts),
                .. frameworks.SelectMany(SuitesParts),
            ],
            recording.Parts
        );
        Assert.Equal("Finish 8, Prepare 24, Read 1", recording.FixtureCalls);

        // Twelve tests read in their own process, and one in a process that it starts.
        Assert.Equal("Finish 1, Poll 4, Prepare 1, Read 13, Scale 8", recording.Reach);
        recording.AssertPartsAddUp();

        Assert.Equal(outputs, OutsideObj(tree.Content()));
        Assert.Equal(times, tree.AssemblyTimes());
    }

    [Fact]
    public void Projects_run_side_by_side_and_keep_their_own_counts_reports_and_output()
    {
        using var scratch = new ScratchFolder();
        var pair = tree.Write(
            "Pair.slnx",
            """
            <Solution>
              <Project Path="NUnit.Tests/NUnit.Tests.csproj" />
              <Project Path="Xunit2.Tests/Xunit2.Tests.csproj" />
            </Solution>
            """
        );
        string[] reports = ["--results-directory", scratch["results"], "--logger", "trx;LogFileName=all.trx"];
        var command = recording.StartInfo(
            tree.Root,
            [pair, "--no-build", "--", "-m:2", "--filter", "Meeting", .. reports]
        );
        command.Environment["PROFILESCALER_CACHE"] = scratch["cache"];

        var outcome = Outcome.Of(command);
        File.Delete(pair);

        outcome.Succeeded();
        Assert.Equal((2, 2, 0, true), recording.Verdict);
        Assert.Equal(("Read 3", "Read 2"), (recording.Calls, recording.Reach));
        Assert.Equal(
            ["all.trx", "all[1].trx"],
            Directory.GetFiles(scratch["results"]).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Contains(scratch["results/all.trx"], outcome.Output);

        // Each runner names its assembly as it starts, and again as it ends.
        var named = Regex.Matches(outcome.Output, @"(NUnit|Xunit2)[\w.]*\.dll").Select(name => name.Groups[1].Value);
        Assert.Equal(["NUnit", "NUnit", "Xunit2", "Xunit2"], named);

        // The two test assemblies are kept, and for Meter, its counters and the fact that it holds no tests.
        Assert.Equal(4, Directory.GetFiles(scratch["cache/assemblies"]).Length);
    }

    [Theory]
    [InlineData("Xunit2")]
    [InlineData("NUnit")]
    [InlineData("MSTest")]
    public void Skips_retries_and_failures_that_counters_cause_add_nothing_in_parallel(string framework)
    {
        var outcome = Test($"{framework}.Tests", "FullyQualifiedName~Evidence.|FullyQualifiedName~Probed.");

        AssertOnlyEvidenceIsKept(recording, outcome, framework);
    }

    // Its failures are run again by the same names as those of xunit v2, and far more slowly, so they are left out
    // here.
    [Fact]
    public void Skips_of_xunit_v3_add_nothing_in_parallel()
    {
        Test("Xunit3.Tests", "Evidence").Succeeded();

        Assert.Equal((1, 1, 0, true), recording.Verdict);
        Assert.Equal("Finish 1, Prepare 1, Read 1", recording.Calls);
    }

    [Fact]
    public void A_real_failure_and_one_that_does_not_recur_both_stay_failures()
    {
        var outcome = Test(Xunit2, "Troubles.Failing");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal((3, 1, 2, true), recording.Verdict);
        Assert.Empty(TestRecording.Excused(outcome));

        // One run without counters confirms the first failure. The second needs one with counters too.
        Assert.Equal(
            (2, 3, 1),
            (recording.RunsOf("Always"), recording.RunsOf("OnlyTheFirstTime"), recording.RunsOf("Never"))
        );
        Assert.Equal("Read 1", recording.Calls);

        // xunit reports each failure on standard error, and the runs that follow the first must be silent.
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("Failing.Always"));
    }

    [Fact]
    public void FSharp_computations_are_followed_to_their_end_whether_they_pass_or_fail()
    {
        var outcome = Test("FSharp.Tests", "Computations", "--per-test");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal((3, 2, 1, true), recording.Verdict);
        Assert.Equal(["Computations.the IL, at least, is 100% plain; or = so"], TestRecording.Excused(outcome));
        Assert.Equal(
            [
                "Computations.fails (as planned) after a wait: Scale 1",
                "Computations.polls in a task: Poll 1010",
                "Computations.reads after a wait: Read 1",
            ],
            recording.Parts
        );
        Assert.Equal("", recording.FixtureCalls);
        recording.AssertReachCountsTheParts();
    }

    [Fact]
    public void A_failing_test_and_a_host_that_will_not_end_lose_no_counts()
    {
        var outcome = Test(Xunit2, "Lingering", "--per-test");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"at Troubles\.Lingering\.Fails\(\) in .*Troubles\.cs:line 24", outcome.Output);
        Assert.DoesNotContain(".trx", outcome.Output);
        Assert.Equal((7, 6, 1, true), recording.Verdict);
        Assert.Equal(
            [
                "CallsAnotherTest: Read 1",
                "Fails: Scale 1",
                "FindsItsSources: ",
                "HoldsTheHost: ",
                "Polls(Version) #1",
                "Polls(Version) #2",
                "Reads: Read 1",
            ],
            recording.Parts.Select(part => part["Troubles.Lingering.".Length..].Split(": Poll")[0])
        );
        Assert.Equal("Poll 3, Prepare 7, Read 2, Scale 1", recording.Calls);
        Assert.Equal("Prepare 7", recording.FixtureCalls);
    }

    [Fact]
    public void A_host_that_is_killed_keeps_its_finished_tests_and_counts_as_a_failure()
    {
        var outcome = Test(Xunit2, "Crashing");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("never ended", outcome.Error);
        var (demands, _, failures, complete) = recording.Verdict;
        Assert.Equal((2, 1, false), (demands, failures, complete));
        Assert.Equal("Read 7", recording.Calls);
    }

    [Fact]
    public void Ctrl_C_during_a_test_leaves_the_tree_as_it_was()
    {
        LiveProcess.SkipUnlessDelivered("INT");
        var before = tree.Content();

        var outcome = DuringATest(tool => Outcome.Of(new("sh", ["-c", $"kill -INT {tool.Id}"])).Succeeded());

        Assert.Equal((130, false), (outcome.ExitCode, recording.HasProfile));
        Assert.Equal(before, tree.Content());
    }

    [Fact]
    public void A_killed_run_leaves_only_a_copy_without_links_which_the_next_run_deletes()
    {
        var before = tree.Content();

        DuringATest(tool => tool.Kill(entireProcessTree: true));

        var copy = Assert.Single(tree.Copies());
        Assert.Equal(tree[Xunit2], Path.GetDirectoryName(copy));
        Assert.Equal(before, tree.Content().Where(path => !path.StartsWith(copy, StringComparison.Ordinal)));
        Assert.Equal("*\n", File.ReadAllText(Path.Combine(copy, ".gitignore")));
        var entries = new DirectoryInfo(copy).GetFileSystemInfos("*", SearchOption.AllDirectories);
        Assert.Contains(entries, entry => entry.Name == "Meter.dll");
        Assert.All(entries, entry => Assert.Null(entry.LinkTarget));

        // This run is refused, and must clean up after itself too.
        Test(Xunit2, "Nothing").Refused("No tests ran");
        Assert.False(recording.HasProfile);
        Assert.Equal(before, tree.Content());
    }

    // A restore may write its own records again, though not an assembly.
    private static List<string> OutsideObj(string[] content) =>
        [.. content.Where(path => !path.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}"))];

    /// <summary>Runs in the project's folder, with no argument that names it.</summary>
    private Outcome Test(string project, string filter, params string[] options) =>
        recording.Run(tree[project], ["--no-build", .. options, "--", "--filter", filter]);

    private Outcome DuringATest(Action<Process> end)
    {
        using var temporary = new ScratchFolder();
        var command = recording.StartInfo(tree[Xunit2], "--no-build", "--", "--filter", "Waiting");
        command.Environment["TMPDIR"] = command.Environment["TMP"] = temporary.Root;
        return Outcome.Of(command, tool =>
        {
            while (recording.RunsOf("Waiting") == 0)
            {
                Assert.False(tool.WaitForExit(50), "The tool ended before the test began.");
            }

            end(tool);
        });
    }
}

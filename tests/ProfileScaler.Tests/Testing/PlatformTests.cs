using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Testing.SuiteExpectations;

namespace ProfileScaler.Tests.Testing;

/// <summary>The command <c>test</c> on testdata/Suites under Microsoft.Testing.Platform.</summary>
[BuildsPrograms]
public sealed class PlatformTests(PlatformSuites suites) : IClassFixture<PlatformSuites>, IDisposable
{
    private readonly TestRecording recording = new();
    private readonly UserTree tree = suites.Tree;

    public static TheoryData<string> Frameworks => ["Xunit3", "NUnit", "MSTest", "TUnit"];

    public void Dispose()
    {
        File.Delete(tree["global.json"]);
        recording.Dispose();
    }

    [Theory]
    [MemberData(nameof(Frameworks))]
    public void Each_test_that_is_evidence_has_its_exact_part_and_the_tree_stays_as_it_was(string framework)
    {
        tree.Write("global.json", """{ "test": { "runner": "Microsoft.Testing.Platform" } }""");
        var before = tree.Content();

        var outcome = Test(framework, ["--per-test"], "Suites", "Evidence").Succeeded();

        Assert.DoesNotContain("warning", outcome.Error);
        var cases = EvidenceParts(framework).Length;
        Assert.Equal((cases + 4, cases + 4, 0, true), recording.Verdict);
        Assert.Equal([.. EvidenceParts(framework), .. SuitesParts(framework)], recording.Parts);
        Assert.Equal($"Finish {cases}, Prepare {cases + 4}", recording.FixtureCalls);
        recording.AssertPartsAddUp();
        recording.AssertReachCountsTheParts();
        Assert.Equal(before, tree.Content());
    }

    [Theory]
    [MemberData(nameof(Frameworks))]
    public void Skips_retries_and_failures_that_counters_cause_add_nothing_in_parallel(string framework)
    {
        tree.Write("global.json", """{ "test": { "runner": "Microsoft.Testing.Platform" } }""");

        AssertOnlyEvidenceIsKept(recording, Test(framework, [], "Evidence", "Probed"), framework);
    }

    [Fact]
    public void A_parallel_suite_that_only_the_platform_runs_needs_no_global_json()
    {
        Test("MSTest", ["--demand", "Meter.Gauge.Scale"], "Suites").Succeeded();

        Assert.Equal((7, 4, 0, true), recording.Verdict);
        Assert.Equal("Poll 1010, Prepare 4, Read 1, Scale 7", recording.Calls);

        // Each call of Scale is a demand here, and all the rest is outside them.
        Assert.Equal("Poll 1, Prepare 1, Read 1, Scale 7", recording.Reach);
        Assert.False(recording.Profile.TryGetProperty("tests", out _));
    }

    /// <summary>Each framework's own way to choose namespaces.</summary>
    private static string[] Selection(string framework, string[] spaces) =>
        framework switch
        {
            "TUnit" => ["--treenode-filter", $"/*/({string.Join('|', spaces)})/*/*"],
            "Xunit3" => ["--filter-method", .. spaces.Select(space => $"{space}.*")],
            _ => ["--filter", string.Join('|', spaces.Select(space => $"FullyQualifiedName~{space}."))],
        };

    private Outcome Test(string framework, string[] options, params string[] spaces) =>
        recording.Run(
            tree.Root,
            [
                $"{framework}.Tests",
                "--no-build",
                .. options,
                "--",
                PlatformSuites.OnPlatform,
                .. Selection(framework, spaces),
            ]
        );
}

using System.Text.Json;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>Expected counts are worked out from testdata/Suites, where each method of <c>Gauge</c> is one segment.</summary>
[BuildsPrograms]
public sealed class TestCommandTests : IDisposable
{
    private const string Xunit2 = "Xunit2.Tests/Xunit2.Tests.csproj";

    private readonly ScratchFolder scratch = new();

    public TestCommandTests()
    {
        var suites = Repository.TestData("Suites");
        foreach (var file in Directory.GetFiles(suites, "*", SearchOption.AllDirectories))
        {
            scratch.Write(Path.Combine("suites", Path.GetRelativePath(suites, file)), File.ReadAllText(file));
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_framework_gives_exact_counts_under_VSTest_and_the_users_files_stay_as_they_were()
    {
        scratch.Write("suites/Meter/bin/Debug/net10.0/Meter.dll", "an earlier build");
        scratch.Write("suites/Meter/obj/Debug/net10.0/Meter.AssemblyInfo.cs", "an earlier build");
        var before = Files();

        var outcome = Test("VSTest.slnx", "--per-test", "--", "--filter", "FullyQualifiedName!~Troubles").Succeeded();

        Assert.Contains("serially", outcome.Error);
        Assert.DoesNotContain("warning", outcome.Error);
        AssertExact("MSTestCases", "NUnitCases", "Xunit2Cases", "Xunit3Cases");
        Assert.Equal(before, Files());
    }

    [Fact]
    public void Every_framework_gives_exact_counts_under_the_testing_platform()
    {
        scratch.Write("suites/global.json", """{ "test": { "runner": "Microsoft.Testing.Platform" } }""");
        var before = Files();

        Assert.DoesNotContain(
            "warning",
            Test("Platform.slnx", "--per-test", "--", "-p:OnPlatform=true").Succeeded().Error
        );

        AssertExact("MSTestCases", "NUnitCases", "Xunit3Cases");
        Assert.Equal(before, Files());
    }

    [Fact]
    public void A_parallel_suite_that_only_the_platform_runs_needs_no_global_json()
    {
        Test("MSTest.Tests", "--demand", "Meter.Gauge.Scale", "--", "-p:OnPlatform=true", "-c", "Release").Succeeded();

        var profile = Show();
        Assert.Equal((7, 4, 0, true), Verdict(profile));
        Assert.Equal("Poll 1010, Prepare 4, Read 1, Scale 7", Gauges(profile, profile));
        Assert.False(profile.TryGetProperty("tests", out _));
    }

    [Fact]
    public void A_failing_test_and_a_host_that_will_not_end_lose_no_counts()
    {
        var outcome = Test(Xunit2, "--per-test", "--", "--filter", "Lingering");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"at Troubles\.Lingering\.Fails\(\) in .*Troubles\.cs:line 24", outcome.Output);
        var profile = Show();
        Assert.Equal((7, 6, 1, true), Verdict(profile));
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
            Parts(profile).Select(part => part["Troubles.Lingering.".Length..].Split(": Poll")[0])
        );
        Assert.Equal("Poll 3, Prepare 7, Read 2, Scale 1", Gauges(profile, profile));
        Assert.Equal("Prepare 7", Gauges(profile, profile.GetProperty("fixture")));
    }

    [Fact]
    public void A_host_that_is_killed_keeps_its_finished_tests_and_counts_as_a_failure()
    {
        var outcome = Test(Xunit2, "--", "--filter", "Crashing");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("never ended", outcome.Error);
        var profile = Show();
        var (demands, _, failures, complete) = Verdict(profile);
        Assert.Equal((2, 1, false), (demands, failures, complete));
        Assert.Equal("Read 7", Gauges(profile, profile));
    }

    [Fact]
    public void A_filter_that_leaves_no_test_is_refused() =>
        Refused(Test(Xunit2, "--", "--filter", "Nothing"), "No tests ran");

    [Fact]
    public void A_project_without_tests_is_refused() => Refused(Test("Meter"), "No tests were found");

    [Fact]
    public void A_project_that_does_not_build_is_refused()
    {
        scratch.Write("suites/Meter/Broken.cs", "class {");

        Refused(Test(Xunit2), "does not build", "Broken.cs");
    }

    [Theory]
    [InlineData("There is no file or folder", "Missing.csproj")]
    [InlineData("is not a project or a solution", "Meter/Gauge.cs")]
    [InlineData("Platform.slnx or VSTest.slnx", ".")]
    [InlineData("Leave out --output", Xunit2, "--", "--output", "here")]
    [InlineData("-c needs a value", Xunit2, "--", "-c")]
    public void Bad_arguments_are_refused_before_any_build(string message, string input, params string[] arguments) =>
        Refused(Test(input, arguments), message);

    private static (int Demands, int Passed, int Failures, bool Complete) Verdict(JsonElement profile) =>
        (
            profile.GetProperty("demands").GetInt32(),
            profile.GetProperty("passed").GetInt32(),
            profile.GetProperty("failures").GetInt32(),
            profile.GetProperty("complete").GetBoolean()
        );

    private static IEnumerable<(string Id, long Count)> Counts(JsonElement part) =>
        part.GetProperty("segments")
            .EnumerateArray()
            .Select(segment =>
                (Id: segment.GetProperty("id").GetString()!, Count: segment.GetProperty("count").GetInt64())
            )
            .Where(segment => segment.Count != 0);

    private static string Gauges(JsonElement profile, JsonElement part)
    {
        const string Gauge = "Meter.Gauge.";
        var methods = profile
            .GetProperty("segments")
            .EnumerateArray()
            .ToDictionary(
                segment => segment.GetProperty("id").GetString()!,
                segment => segment.GetProperty("method").GetString()!
            );
        return string.Join(
            ", ",
            Counts(part)
                .Where(segment => methods[segment.Id].StartsWith(Gauge, StringComparison.Ordinal))
                .Select(segment => $"{methods[segment.Id][Gauge.Length..]} {segment.Count}")
                .Order(StringComparer.Ordinal)
        );
    }

    private static IEnumerable<string> Parts(JsonElement profile) =>
        profile
            .GetProperty("tests")
            .EnumerateArray()
            .Select(test => $"{test.GetProperty("name")}: {Gauges(profile, test)}");

    private void AssertExact(params string[] classes)
    {
        var profile = Show();
        Assert.Equal((4 * classes.Length, 4 * classes.Length, 0, true), Verdict(profile));
        Assert.Equal(
            "Meter",
            Assert.Single(profile.GetProperty("assemblies").EnumerateArray()).GetProperty("name").GetString()
        );
        string[] parts = ["Polls: Poll 1010", "Reads: Read 1", "Scales(2, \"a\"): Scale 2", "Scales(5, null): Scale 5"];
        Assert.Equal(classes.SelectMany(name => parts.Select(part => $"Suites.{name}.{part}")), Parts(profile));
        Assert.Equal($"Prepare {4 * classes.Length}", Gauges(profile, profile.GetProperty("fixture")));
        Assert.Equal(
            Counts(profile).ToDictionary(),
            profile
                .GetProperty("tests")
                .EnumerateArray()
                .Append(profile.GetProperty("fixture"))
                .SelectMany(Counts)
                .AggregateBy(segment => segment.Id, 0L, (total, segment) => total + segment.Count)
                .ToDictionary()
        );
    }

    private void Refused(Outcome outcome, params string[] parts)
    {
        outcome.Refused(parts);
        Assert.False(File.Exists(scratch["test.psprof"]));
    }

    private Outcome Test(string input, params string[] arguments) =>
        Command.Spawn(["test", scratch[$"suites/{input}"], "--out", scratch["test.psprof"], .. arguments]);

    private JsonElement Show() => Command.Run("show", scratch["test.psprof"], "--json").Json;

    private List<string> Files() =>
        [
            .. Directory
                .GetFileSystemEntries(scratch["suites"], "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => File.Exists(path) ? $"{path}: {File.ReadAllText(path)}" : path),
        ];
}

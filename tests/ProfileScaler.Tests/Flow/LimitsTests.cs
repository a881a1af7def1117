using System.Text;
using System.Text.Json.Nodes;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

[BuildsPrograms]
public sealed class LimitsTests(LimitsTests.Recording recording) : IClassFixture<LimitsTests.Recording>, IDisposable
{
    private const string Loop = "S.Serve(Int32): while (n > 0)";
    private const string Guard = "S.Serve(Int32): total < 0 is true";
    private const string Lazy = "S.Serve(Int32): !ready is true";

    private const string Source = """
        for (var i = 0; i < 4; i++) S.Serve(2 * i);
        class S
        {
            static int total;
            static bool ready;
            public static void Serve(int n)
            {
                if (!ready)
                    ready = true;
                if (total < 0)
                    total = 0;
                total += Depth(n / 3);
                while (n > 0)
                    n--;
            }

            static int Depth(int n) =>
                n == 0 ? 0 : 1 + Depth(n - 1);
        }
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_written_file_gives_observed_means_and_once_filled_in_survives_an_edit_elsewhere()
    {
        var file = scratch["limits.json"];
        Command.Run("worst-case", "--test", recording.Profile, "--write-limits", file).Succeeded();
        var json = JsonNode.Parse(File.ReadAllText(file))!;
        JsonNode Entry(string kind) => json["limits"]!.AsArray().Single(entry => (string?)entry!["kind"] == kind)!;
        Assert.Equal(
            (Loop, (0 + 2 + 4 + 6) / 4.0),
            ((string?)Entry("loop")["key"], (double)Entry("loop")["observedMean"]!)
        );
        (Entry("loop")["limit"], Entry("recursion")["limit"], Entry("defensive")["limit"]) = (6, 3, true);
        File.WriteAllText(file, json.ToJsonString());

        var edited =
            "// A new line\n"
            + Source.Replace(
                "static bool ready;",
                "static bool ready; static void Added(int n) { while (n > 0) n--; }",
                StringComparison.Ordinal
            );
        var result = Command.Run(
            "worst-case",
            "--test",
            TestProgram.FromText(scratch, edited).RecordIn(scratch, "edited", "S.Serve"),
            "--limits",
            file,
            "--json"
        );

        Assert.Equal("", result.Error);
        Assert.Equal([0, 6, 3], new[] { 12, 15, 19 }.Select(line => result.Json.AtLine(line).Number("maxRate")));
        Assert.NotNull(result.Json.Optional("pathBound"));
    }

    [Fact]
    public void Source_comments_say_the_same()
    {
        var commented = Source
            .Replace("while (n > 0)", "while (n > 0) // profilescaler: bound 6", StringComparison.Ordinal)
            .Replace("Depth(int n) =>", "Depth(int n) => // profilescaler: depth 3", StringComparison.Ordinal)
            .Replace("total = 0;", "total = 0; // profilescaler: defensive", StringComparison.Ordinal)
            .Replace("ready = true;", "ready = true; // profilescaler: initialization", StringComparison.Ordinal);

        var worst = Command
            .Run(
                "worst-case",
                "--test",
                TestProgram.FromText(scratch, commented).RecordIn(scratch, "commented", "S.Serve"),
                "--json"
            )
            .Json;

        Assert.Equal([0.25, 0, 6, 3], new[] { 9, 11, 14, 18 }.Select(line => worst.AtLine(line).Number("maxRate")));
    }

    [Theory]
    [InlineData("initialization", Lazy, "true", 9, 0.25)]
    [InlineData("defensive", Guard, "true", 11, 0)]
    [InlineData("calls", "S.Depth(Int32)", "2.5", 18, 2.5)]
    public void A_limit_sets_the_maximum_rate(string kind, string key, string limit, int line, double expected) =>
        Assert.Equal(expected, WorstCase(Limits(kind, key, limit), "--json").Json.AtLine(line).Number("maxRate"));

    [Theory]
    [InlineData("loop", Loop, "2")]
    [InlineData("recursion", "S.Depth(Int32)", "1")]
    [InlineData("calls", "S.Depth(Int32)", "1.5")]
    [InlineData("defensive", Lazy, "true")]
    [InlineData("initialization", "S.Depth(Int32)", "true")]
    public void A_limit_that_the_profile_exceeds_is_an_error(string kind, string key, string limit)
    {
        WorstCase(Limits(kind, key, limit)).Refused("exceeds", key, "limits.json");
        Command.Run("fair", recording.Profile, "--limits", scratch["limits.json"]).Refused("exceeds", key);
    }

    [Theory]
    [InlineData("loop", "2.5", "whole number")]
    [InlineData("loop", "-1", "whole number")]
    [InlineData("defensive", "3", "true or false")]
    [InlineData("lop", "3", "\"kind\"")]
    [InlineData("loop", "3 4", "line 1")]
    public void A_malformed_limit_is_refused(string kind, string limit, string cause) =>
        WorstCase(Limits(kind, Loop, limit)).Refused("limits.json", cause);

    [Fact]
    public void A_limit_that_matches_nothing_is_reported() =>
        Assert.Contains("'Gone'", WorstCase(Limits("loop", "Gone", "3")).Succeeded().Error, StringComparison.Ordinal);

    [Fact]
    public void A_file_saved_by_a_Windows_editor_with_comments_is_read()
    {
        File.WriteAllText(
            scratch["limits.json"],
            $"{{ // reviewed\r\n \"version\": 1, \"limits\": [{{ \"kind\": \"Loop\", \"key\": \"{Loop}\", \"limit\": \"1e2\" }},] }}",
            Encoding.Unicode
        );

        Assert.Equal(100, WorstCase(scratch["limits.json"], "--json").Json.AtLine(14).Number("maxRate"));
    }

    [Fact]
    public void An_assumed_bound_is_stated_and_is_held_against_the_profile()
    {
        var assumed = Command.Run("worst-case", "--test", recording.Profile, "--assume-loops", "50", "--json").Json;

        Assert.Equal(50, assumed.AtLine(14).Number("maxRate"));
        Assert.Contains("more than 50 trips", assumed.Items("assumptions")[0].GetString(), StringComparison.Ordinal);
        Command.Run("worst-case", "--test", recording.Profile, "--assume-loops", "2").Refused("--assume-loops", Loop);
    }

    [Fact]
    public void Writing_limits_never_loses_those_already_filled_in()
    {
        var file = Limits("loop", Loop, "6");

        Command.Run("worst-case", "--test", recording.Profile, "--write-limits", file).Refused("exists");
        WorstCase(file, "--write-limits", file).Succeeded();

        Assert.Contains("recursion", File.ReadAllText(file), StringComparison.Ordinal);
        Assert.Equal(6, WorstCase(file, "--json").Json.AtLine(14).Number("maxRate"));
    }

    private string Limits(string kind, string key, string limit) =>
        scratch.Write(
            "limits.json",
            $$"""{ "version": 1, "limits": [{ "kind": "{{kind}}", "key": "{{key}}", "limit": {{limit}} }] }"""
        );

    private Outcome WorstCase(string limits, params string[] more) =>
        Command.Run(["worst-case", "--test", recording.Profile, "--limits", limits, .. more]);

    public sealed class Recording : IDisposable
    {
        private readonly ScratchFolder folder = new();

        public Recording() => Profile = TestProgram.FromText(folder, Source).RecordIn(folder, "app", "S.Serve");

        public string Profile { get; }

        public void Dispose() => folder.Dispose();
    }
}

using System.CommandLine;
using ProfileScaler.Cli;
using ProfileScaler.Cli.Options;
using ProfileScaler.Tests.Doubts;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Cli.ConfiguredFolder;

namespace ProfileScaler.Tests.Cli;

/// <summary>What the keys of profilescaler.json do on each command.</summary>
public sealed class ConfigDefaultsTests : IDisposable
{
    private const double WholeScale = (1 + 2 + 100) / 3.0;

    private readonly ConfiguredFolder repository = new();

    public static TheoryData<string> Analyses =>
        [
            "show @test.psprof",
            "export @test.psprof --format csv --out @out.txt",
            Compare,
            "worst-case --test @test.psprof",
            "fair @test.psprof",
            "recommend --candidate @test.psprof",
            "report --test @test.psprof --out @out.html",
            "graph @test.psprof --method Add",
            "bound system series(Add) --tests @test.psprof",
            "plan system series(Add) --budget 10 --tests @test.psprof",
        ];

    private ScratchFolder Scratch => repository.Scratch;

    public void Dispose() => repository.Dispose();

    [Theory]
    [MemberData(nameof(Analyses))]
    public void The_scope_narrows_every_analysis_and_says_so(string use)
    {
        repository.Configure("""{ "exclude": ["Log", "NeverRecorded"] }""");

        var outcome = repository.Run(use).Succeeded();

        Assert.Contains("profilescaler.json: --exclude 'Log'", outcome.Error);
        Assert.Contains("narrowed by --exclude 'Log'", outcome.Error);
    }

    [Theory]
    [InlineData("""{ "include": ["Shop"] }""", "", (1 + 2) / 2.0, "--include 'Shop'")]
    [InlineData("""{ "include": ["Shop", "Lgo"] }""", "", (1 + 2) / 2.0, "warning: 'Lgo' under \"include\"")]
    [InlineData("""{ "include": ["Other"] }""", "", WholeScale, "so it is not applied")]
    [InlineData("""{ "include": ["Shop"] }""", " --include Log", 100, "replaces \"include\"")]
    [InlineData("""{ "include": ["Shop"] }""", " --exclude [*]*.Line", 1, "--include 'Shop'")]
    [InlineData("""{ "exclude": ["Log"] }""", " --exclude [*]*.Line", (1 + 100) / 2.0, "replaces \"exclude\"")]
    [InlineData("""{ "exclude": ["Log"] }""", " --exclude ", WholeScale, "replaces \"exclude\"")]
    public void The_scale_factor_is_that_of_the_scope(string json, string flags, double expected, string said)
    {
        repository.Configure(json);

        var outcome = repository.Run($"{Compare} --json{flags}");

        Assert.Equal(expected, outcome.Json.Number("scaleFactor"), 9);
        Assert.Contains(said, outcome.Error);
    }

    [Fact]
    public void A_profile_that_was_recorded_with_the_scope_is_not_in_doubt()
    {
        repository.Configure("""{ "include": ["Shop", "Log"], "exclude": ["Fakes"] }""");

        Assert.DoesNotContain("narrowed", repository.Run($"{Compare} --json").Warnings());
        repository.Run($"{Compare} --exclude Fakes").Refused("--exclude 'Fakes' matches nothing");
    }

    [Theory]
    [InlineData("show @table.csv")]
    [InlineData("worst-case --test @table.csv --test-demands 10")]
    [InlineData("recommend --test @table.csv --test-demands 10")]
    [InlineData("report --test @table.csv --test-demands 10 --out @report.md")]
    [InlineData("bound system series(a) --tests @components.csv")]
    [InlineData("plan system series(a) --budget 10")]
    [InlineData("export @test.psprof --format parquet --out @all.parquet")]
    [InlineData("bound growth --rates @rates.csv --tests 10")]
    public void Settings_that_are_beside_the_point_stop_no_command(string use)
    {
        repository.Configure("""{ "include": ["Shop"], "exclude": ["Log"], "faults": 2, "limits": "limits.json" }""");
        Scratch.Write("limits.json", """{ "version": 1, "limits": [] }""");
        Scratch.Write("table.csv", "segment,length,rate,max_rate\nparse,1,1,2\n");
        Scratch.Write("components.csv", "component,tests\na,100\n");
        Scratch.Write("rates.csv", "fault,test_rate,field_rate\nf,0.1,0.2\n");

        Assert.DoesNotContain("narrowed", repository.Run(use).Succeeded().Error);
    }

    [Fact]
    [BuildsPrograms]
    public void One_file_gives_scope_and_demands_to_the_recording_and_to_its_analysis()
    {
        const string Source = """
            for (var i = 0; i < 3; i++) { Core.Serve(); Noise.Make(); }
            static class Core { public static void Serve() => GC.KeepAlive(null); }
            static class Noise { public static void Make() => GC.KeepAlive(null); }
            """;
        repository.Configure("""{ "exclude": ["[App]Noise"], "demands": ["Core.Serve"] }""");
        var built = TestProgram.FromText(Scratch, Source).CompileTo(Scratch["built"]);

        repository.Run($"instrument {built} --out @counted").Succeeded();
        Scratch.Save("app.psprof", TestProgram.Record(Scratch["counted/App.dll"]).Profile);
        var shown = repository.Run("show @app.psprof --json");

        Assert.Equal(3, shown.Json.Number("demands"));
        Assert.Contains("Core.Serve", shown.Output);
        Assert.DoesNotContain("Noise", shown.Output);
    }

    [Theory]
    [InlineData(0.12, "", 1)]
    [InlineData(0.13, "", 0)]
    [InlineData(0.12, " --max-bound 0.13", 0)]
    [InlineData(0.13, " --faults 2", 1)]
    public void A_gate_is_checked_and_a_flag_overrides_it(double limit, string flags, int exitCode)
    {
        // The bound is S / (e T) = 34.33 / 271.8 = 0.1263 for each fault.
        repository.Configure(FormattableString.Invariant($$"""{ "faults": 1, "gates": { "maxBound": {{limit}} } }"""));

        Assert.Equal(exitCode, repository.Run(Compare + flags).ExitCode);
        Assert.Equal(
            exitCode,
            repository.Run($"report --test @test.psprof --field @field.psprof --out @r.md{flags}").ExitCode
        );
    }

    [Fact]
    public void A_gate_on_the_bound_is_refused_without_a_number_of_faults()
    {
        repository.Configure("""{ "gates": { "maxBound": 0.5 } }""");

        repository.Run(Compare).Refused("--max-bound needs --faults");
    }

    [Theory]
    [InlineData(Compare, "maxScale", "maxWorstCaseScale")]
    [InlineData("report --test @test.psprof --field @field.psprof --out @r.md", "maxScale", "maxWorstCaseScale")]
    [InlineData("report --test @test.psprof --out @r.md", "maxWorstCaseScale", "maxScale")]
    [InlineData("worst-case --test @test.psprof", "maxWorstCaseScale", "maxScale")]
    [InlineData("worst-case --test @test.psprof --field @field.psprof", "maxWorstCaseScale", "maxScale")]
    public void The_field_and_the_worst_case_each_have_their_own_limit(string use, string applies, string other)
    {
        repository.Configure($$"""{ "gates": { "{{applies}}": 2, "{{other}}": 3 } }""");

        var outcome = repository.Run(use);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches("Gate failed: .* --max-scale 2", outcome.Error);
        Assert.Contains($"The gate \"{other}\" is not checked", outcome.Error);
    }

    [Fact]
    public void A_gate_that_lacks_its_input_is_a_warning_in_the_result()
    {
        repository.Configure("""{ "gates": { "maxUntested": 0 } }""");

        var outcome = repository.Run("report --test @test.psprof --out @r.md").Succeeded();

        Assert.Contains("whose settings for this command are all left aside", outcome.Error);
        Assert.Contains("is not checked, as it needs --field", File.ReadAllText(Scratch["r.md"]));
    }

    [Fact]
    public void A_gate_from_the_file_checks_the_evidence_too()
    {
        const string Line = "compare --test @failing.psprof --field @failing.psprof";
        Scratch.Save("failing.psprof", DoubtedProfiles.With("failures"));

        repository.Configure("""{ "gates": { "maxScale": 20 } }""");
        Assert.Equal(1, repository.Run(Line).ExitCode);

        repository.Configure("""{ "gates": { "maxScale": 20, "allow": ["failures"] } }""");
        Assert.Equal(0, repository.Run(Line).ExitCode);
        Assert.Equal(1, repository.Run($"{Line} --allow ").ExitCode);
    }

    [Fact]
    public void The_limits_file_is_beside_the_configuration_and_can_be_written_for_the_first_time()
    {
        const string Write = "worst-case --test @test.psprof --write-limits @safety/limits.json";
        repository.Configure("""{ "limits": "safety\\limits.json" }""");
        Directory.CreateDirectory(Scratch["safety"]);

        repository.Run("fair @test.psprof", from: "src").Refused("line 1: there is no file", "--write-limits");
        repository.Run(Write, from: "src").Succeeded();

        Assert.Contains($"--limits '{Scratch["safety/limits.json"]}'", repository.Run(Write).Succeeded().Error);
    }

    [Theory]
    [InlineData("", "True /health,--odd=a:b none", "\"maxNewUntested\" is not checked, as it needs --baseline")]
    [InlineData("--baseline b", "True /health,--odd=a:b 0.25", "--max-new-untested 25%")]
    [InlineData("--requests false", "False  none", "\"excludePaths\" is not applied, as it needs --requests")]
    [InlineData("--exclude-path /ping", "True /ping none", "replaces \"excludePaths\"")]
    public void Any_command_that_declares_an_option_gets_its_key(string flags, string expected, string said)
    {
        repository.Configure(
            """{ "excludePaths": ["/health", "--odd=a:b"], "requests": true, "gates": { "maxNewUntested": "25%" } }"""
        );
        var (output, error) = (new StringWriter(), new StringWriter());
        using var terminal = new Terminal(output, Stream.Null, error, colour: false) { Folder = Scratch.Root };
        string[] words = ["echo", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

        Tool.Run([new EchoCommand()], words, terminal);

        Assert.Equal(expected, output.ToString());
        Assert.Contains(said, error.ToString());
    }

    /// <summary>Prints the values that its options were given.</summary>
    private sealed class EchoCommand : ToolCommand
    {
        private readonly Option<bool> requests = Flags.Switch("--requests", "");
        private readonly Option<string[]> paths = Flags.Repeated("--exclude-path", "PATH", "");
        private readonly GateLimit gate = new(Flags.Probability("--max-new-untested", "Q", ""), "");

        public EchoCommand()
            : base("echo", "", "") => AddAll(requests, paths, Flags.Optional("--baseline", "PROFILE", ""), gate);

        protected override int Execute(Invocation given)
        {
            var limit = (object?)given.Optional(gate) ?? "none";
            var listed = string.Join(',', given.Repeated(paths));
            given.Terminal.Output.Write(FormattableString.Invariant($"{given.IsSet(requests)} {listed} {limit}"));
            return ExitCodes.Done;
        }
    }
}

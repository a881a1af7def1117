using System.Security.Cryptography;
using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Reports;

[BuildsPrograms]
public sealed class ReportTests(TripSample trip) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("report.html")]
    [InlineData("report.md")]
    public void Tables_alone_give_the_published_figures_and_three_things_to_do(string name)
    {
        var text = Write(name, [.. Tables("right"), "--faults", "3"]);

        // S = 17.168350, and 3/(1000e) = 0.0011036, each rounded up.
        Assert.All(new[] { "S = 17.2", "0.00111", "0.019", "490 executions" }, part =>
            Assert.Contains(part, text, StringComparison.Ordinal)
        );
        Assert.Equal(
            3,
            name.EndsWith(".md", StringComparison.Ordinal)
                ? text.Split('\n').Count(line => line is [>= '1' and <= '9', '.', ' ', ..])
                : text.Split("</ol>")[0].Split("<li>").Length - 1
        );
    }

    [Fact]
    public void The_assessor_finds_each_inputs_hash_and_the_limits_taken_as_stated()
    {
        var (test, limits) = (trip.Record("normal"), Repository.TestData("Trip/Trip.Driver/limits.json"));

        var page = Write("report.html", "--test", test, "--limits", limits);

        Assert.All(new[] { test, limits }, file =>
            Assert.Contains(
                Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file))),
                page,
                StringComparison.Ordinal
            )
        );
        Assert.All(
            new[]
            {
                "Under any use",
                "votes &gt; voters is true",
                "the limits file",
                "10,000 demands",
                "eq. 11",
                "profilescaler 0.",
            },
            part => Assert.Contains(part, page, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Without_its_source_a_file_still_shows_its_lines_rates()
    {
        var program = TestProgram.FromText(
            scratch,
            "S.Serve();\nclass S { public static void Serve() =>\n Console.Write(\"quoted\"); }"
        );
        var profile = program.RecordIn(scratch, "app", "S.Serve");
        Assert.Contains("quoted", Write("with.html", "--test", profile, "--field", profile), StringComparison.Ordinal);
        File.Delete(program.SourcePaths[0]);

        var page = Write("without.html", "--test", profile, "--field", profile);

        Assert.DoesNotContain("quoted", page, StringComparison.Ordinal);
        Assert.Contains("<td>3<td>1<td>1<td>1<td>100%<td>50%<td>S.Serve", page, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_stay_text_in_Markdown()
    {
        var summary = Write("report.md", Tables("<b>[x](y)|*z* @all"));

        Assert.Contains(@"| &lt;b&gt;\[x\](y)\|\*z\* \@all |", summary, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", summary, StringComparison.Ordinal);
    }

    [Fact]
    public void Saved_bounds_and_plans_make_a_report_of_their_own()
    {
        var bound = scratch.Write("bound.json", Command.Run("bound", "tests", "--tests", "3000", "--json").Output);
        var plan = scratch.Write(
            "plan.json",
            Command.Run("plan", "system", "2oo3(left, middle, right)", "--budget", "3000", "--json").Output
        );

        var page = Write("report.html", "--result", bound, "--result", plan);

        Assert.Contains(
            "<h1>At 95% confidence, the probability of failure on demand is at most 9.99e-4.</h1>",
            page,
            StringComparison.Ordinal
        );
        Assert.Contains("<td>middle</td><td class=\"n\">1000</td>", page, StringComparison.Ordinal);
        Command
            .Run("report", "--result", scratch.Write("other.json", "{}"), "--out", scratch["other.html"])
            .Refused("other.json", "'bound' or 'plan'");
    }

    [Fact]
    public void A_gate_fails_on_a_high_or_unbounded_scale_factor_and_the_report_is_still_written()
    {
        int Gate(string limit, params string[] inputs) =>
            Command.Run(["report", .. inputs, "--max-scale", limit, "--out", scratch["report.md"]]).ExitCode;

        Assert.Equal(1, Gate("17", Tables("right")));
        Assert.True(File.Exists(scratch["report.md"]));
        Assert.Equal((0, 1), (Gate("18", Tables("right")), Gate("1e9", Tables("right")[..4])));
    }

    [Fact]
    public void Bad_input_writes_nothing()
    {
        Command.Run(["report", .. Tables("right"), "--out", scratch["report.pdf"]]).Refused(".html or .md");
        Command.Run("report", "--out", scratch["report.html"]).Refused("--test");

        Assert.Empty(Directory.GetFiles(scratch.Root, "report*"));
    }

    private string[] Tables(string rare) =>
        [
            "--test",
            scratch.Write("test.csv", $"segment,length,rate\nroot,10,1\nleft,10,0.99\n{rare},10,0.01\n"),
            "--test-demands",
            "1000",
            "--field",
            scratch.Write("field.csv", $"segment,length,rate\nroot,10,1\nleft,10,0.5\n{rare},10,0.5\n"),
        ];

    private string Write(string name, params string[] arguments)
    {
        Assert.Contains(
            scratch[name],
            Command.Run(["report", .. arguments, "--out", scratch[name]]).Succeeded().Output,
            StringComparison.Ordinal
        );
        return File.ReadAllText(scratch[name]);
    }
}

using System.Text.RegularExpressions;
using ProfileScaler.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Doubts;

public sealed partial class EveryCommandTests : IDisposable
{
    /// <summary>Every way to give a command a profile. The one in doubt is bad.psprof.</summary>
    private static readonly string[] Uses =
    [
        "merge @bad.psprof @good.psprof --out @sum/bad.psprof",
        "export @bad.psprof --format csv --out @out.csv",
        "export @bad.psprof --format parquet --out @out.parquet",
        "show @bad.psprof",
        "compare --test @bad.psprof --field @good.psprof",
        "compare --test @good.psprof --field @bad.psprof",
        "compare --test @good.psprof --field @good.psprof --module @bad.psprof",
        "compare --test @good.psprof --field @bad.psprof --upcoming",
        "compare --test @good.psprof --field @good.psprof --baseline @bad.psprof",
        "worst-case --test @bad.psprof",
        "worst-case --test @good.psprof --module @bad.psprof",
        "fair @bad.psprof",
        "pick --test @bad.psprof --field @good.psprof",
        "pick --test @good.psprof --field @bad.psprof",
        "pick --test @good.psprof --field @good.psprof --module @bad.psprof",
        "recommend --test @bad.psprof",
        "recommend --test @good.psprof --field @bad.psprof",
        "recommend --test @good.psprof --module @bad.psprof",
        "recommend --candidate @good.psprof --candidate @bad.psprof",
        "report --test @bad.psprof",
        "report --test @good.psprof --field @bad.psprof",
        "report --test @good.psprof --module @bad.psprof",
        "report --test @good.psprof --candidate @bad.psprof",
        "report --test @good.psprof --field @bad.psprof --baseline @good.psprof",
        "report --test @good.psprof --field @good.psprof --baseline @bad.psprof",
        "graph @bad.psprof --method Serve",
        "bound system series(Serve) --tests @bad.psprof",
        "plan system series(Serve) --budget 10 --tests @bad.psprof",
    ];

    private static readonly string[] ReadNoProfile =
    [
        "instrument",
        "publish-step",
        "run",
        "test",
        "collect",
        "bound tests",
        "bound classes",
        "bound time",
        "bound growth",
        "plan tests",
        "plan classes",
        "plan rollout",
    ];

    private readonly ScratchFolder scratch = new();

    public EveryCommandTests() => scratch.Save("good.psprof", DoubtedProfiles.Sound(50));

    public static MatrixTheoryData<string, string> UsesAndDoubts => new(Uses, DoubtedProfiles.Findings.Keys);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_command_is_either_walked_here_or_reads_no_profile()
    {
        var commands = Tool.Commands()
            .Subcommands.SelectMany(command =>
                command is ToolCommand
                    ? [command.Name]
                    : command.Subcommands.Select(sub => $"{command.Name} {sub.Name}")
            );

        Assert.All(commands.Except(ReadNoProfile), name =>
            Assert.Contains(Uses, use => use.StartsWith(name + " ", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Only_the_ledger_reads_profiles_and_only_the_output_writes_the_key_for_warnings()
    {
        static IEnumerable<string> FilesWith(Regex pattern, params string[] projects) =>
            from project in projects
            from path in Directory.GetFiles(
                Path.Combine(Repository.Root, "src", $"ProfileScaler.{project}"),
                "*.cs",
                SearchOption.AllDirectories
            )
            where pattern.IsMatch(File.ReadAllText(path))
            select Path.GetFileName(path);

        Assert.Equal(["ProfileLedger.cs"], FilesWith(ReadsProfile(), "Cli", "Reports"));
        Assert.Equal(["JsonOutput.cs"], FilesWith(WritesWarnings(), "Cli", "Reports"));
    }

    [Theory]
    [MemberData(nameof(UsesAndDoubts))]
    public void A_doubt_reaches_every_form_of_the_result(string use, string doubt)
    {
        scratch.Save("bad.psprof", DoubtedProfiles.With(doubt));
        var finding = $"bad.psprof {DoubtedProfiles.Findings[doubt]}";
        var command = use.Split(' ')[0];

        if (command is "bound" or "plan" && doubt == "failures")
        {
            scratch.Run(use).Refused(finding);
        }
        else if (command == "report")
        {
            Assert.All(["report.md", "report.html", "report.sarif"], file =>
            {
                Assert.Contains(finding, scratch.Run($"{use} --out @{file}").Succeeded().Error);
                Assert.Contains(finding, File.ReadAllText(scratch[file]));
            });
        }
        else
        {
            var outcome = scratch.Run(use).Succeeded();
            Assert.Single(outcome.Error.Split('\n'), line => line.Contains(finding, StringComparison.Ordinal));
            if (command is not ("export" or "graph"))
            {
                Assert.Contains(finding, scratch.Run($"{use} --json").Warnings());
                Assert.True(command == "merge" || outcome.Unwrapped.Contains(finding, StringComparison.Ordinal));
            }
        }
    }

    [Fact]
    public void A_saved_result_brings_its_warnings_to_both_reports()
    {
        scratch.Save("bad.psprof", DoubtedProfiles.With("incomplete"));
        scratch.Write("saved.json", scratch.Run("bound system series(Serve) --tests @bad.psprof --json").Output);

        Assert.All(["report.md", "report.html"], file =>
        {
            scratch.Run($"report --result @saved.json --out @{file}").Succeeded();
            Assert.Contains("bad.psprof is incomplete", File.ReadAllText(scratch[file]));
        });
    }

    [GeneratedRegex(@"SegmentTable\.Read\(|ProfileReader\.|ProfileFile\.Read\(")]
    private static partial Regex ReadsProfile();

    [GeneratedRegex(@"Write\w+\(""warnings""")]
    private static partial Regex WritesWarnings();
}

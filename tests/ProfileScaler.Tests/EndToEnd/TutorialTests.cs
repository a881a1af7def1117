using System.Text.RegularExpressions;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.EndToEnd;

[Collection(typeof(WithInstalledTool))]
[BuildsPrograms]
public sealed partial class TutorialTests(InstalledTool tool) : IDisposable
{
    private readonly ScratchFolder work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_commands_on_the_page_give_the_results_that_it_shows()
    {
        CopySources("Shop");
        CopySources("Shop.Tests");
        var blocks = CodeBlock().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "tutorial.md")));

        // Each excerpt is of the sample's source or, once a command has run, of that command's output.
        var excerpted = File.ReadAllText(work["Shop/Pricing.cs"]);
        foreach (Match block in blocks)
        {
            var lines = block
                .Groups["text"]
                .Value.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (block.Groups["language"].Value == "sh")
            {
                excerpted = string.Join(
                    '\n',
                    lines.Select(Run).Select(outcome => $"{outcome.Output}\n{outcome.Error}")
                );
            }
            else
            {
                Assert.All(lines, line =>
                    Assert.Contains(OnOneLine(line), OnOneLine(excerpted), StringComparison.Ordinal)
                );
            }
        }

        Assert.Contains("10.4", File.ReadAllText(work["report.html"]), StringComparison.Ordinal);

        // Of eight lines, six run as often as in test, one 50 times as often, and one at 0.01 where no test ran it.
        var comparison = Run("profilescaler compare --test test.psprof --field field.psprof --json").Json;
        Assert.Equal((6 + 50 + (0.01 * Math.E * 1000)) / 8, comparison.Number("scaleFactor"), 1e-9);
        Assert.Equal(0.01 + (0.5 * Math.Log(20) / 10), comparison.Number("perExecutionBound"), 1e-9);

        // The confidence bound u solves T' KL(B, u) = ln 40, where B is the bound above with ln 40 for ln 20.
        var (b, u) = (0.01 + (0.5 * Math.Log(40) / 10), comparison.Number("confidenceBound"));
        Assert.True(u > b);
        Assert.Equal(Math.Log(40), 10_000 * ((b * Math.Log(b / u)) + ((1 - b) * Math.Log((1 - b) / (1 - u)))), 1e-6);
        Assert.Contains(
            "The worst case is unbounded",
            Run("profilescaler worst-case --test test.psprof").Unwrapped,
            StringComparison.Ordinal
        );
    }

    private static string OnOneLine(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"```(?<language>\w+)(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    private Outcome Run(string command)
    {
        var words = command.Split(' ').Select(word => word.Trim('"')).ToArray();
        Assert.Equal("profilescaler", words[0]);
        return tool.Run(work, words[1..]).Succeeded();
    }

    private void CopySources(string project)
    {
        foreach (var file in Directory.GetFiles(Repository.TestData($"Tutorial/{project}")))
        {
            work.Write($"{project}/{Path.GetFileName(file)}", File.ReadAllText(file));
        }
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Reads the detailed output of <c>dotnet test</c> under Microsoft.Testing.Platform, line by line. Its report files
/// need packages that a project may lack.
/// </summary>
/// <remarks>
/// Each test has a line such as <c>passed Adds(1, 2) (14ms)</c>, with indented details below it. A failure's message
/// can look like such a line, so the numbers of tests are taken from the summary at the end.
/// </remarks>
/// <param name="print">
/// Given every line but those about passed tests, which the runner would not show by default.
/// </param>
internal sealed partial class PlatformOutput(Action<string> print)
{
    private readonly List<TestOutcome> outcomes = [];
    private bool isInPassedTest;
    private bool isInSummary;
    private long passed;
    private long failed;

    public RunnerReport Report => new(outcomes, passed, failed);

    public void Read(string line)
    {
        var text = Colour().Replace(line, "");
        var isDetail = text.StartsWith(' ');
        if (!isDetail)
        {
            ReadHeading(text);
        }
        else if (isInSummary)
        {
            ReadTotal(text);
        }

        if (!isInPassedTest)
        {
            print(line);
        }
    }

    [GeneratedRegex(
        @"^(?<verdict>passed|failed|skipped) (\(canceled\) )?(\(try (?<try>\d+)\) )?"
            + @"(?<name>.*?)( \((\d+(d|h|m|s|ms) ?)+\))?$"
    )]
    private static partial Regex TestLine();

    [GeneratedRegex(@"^  (?<verdict>failed|succeeded): (?<number>[0-9]{1,18})\b")]
    private static partial Regex TotalLine();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();

    private void ReadHeading(string text)
    {
        isInPassedTest = false;
        isInSummary |= text.StartsWith("Test run summary:", StringComparison.Ordinal);
        var test = TestLine().Match(text);
        if (!test.Success)
        {
            return;
        }

        var verdict = test.Groups["verdict"].Value switch
        {
            "passed" => Verdict.Passed,
            "failed" => Verdict.Failed,
            _ => Verdict.Skipped,
        };
        var outcome = new TestOutcome(test.Groups["name"].Value, FullMethod: null, verdict);

        // Where attempts are numbered, each takes the place of the failure before it, as it does in the summary.
        if (test.Groups["try"].Value is not ("" or "1"))
        {
            outcomes.Remove(outcome with { Verdict = Verdict.Failed });
        }

        outcomes.Add(outcome);
        isInPassedTest = verdict == Verdict.Passed;
        isInSummary = false;
    }

    private void ReadTotal(string text)
    {
        var total = TotalLine().Match(text);
        if (!total.Success)
        {
            return;
        }

        var number = long.Parse(total.Groups["number"].Value, CultureInfo.InvariantCulture);
        if (total.Groups["verdict"].Value == "failed")
        {
            failed = number;
        }
        else
        {
            passed = number;
        }
    }
}

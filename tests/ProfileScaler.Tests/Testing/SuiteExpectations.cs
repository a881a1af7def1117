using System.Text.RegularExpressions;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>What the namespaces of testdata/Suites must give, worked out from their sources.</summary>
/// <remarks>
/// <c>Suites</c> has four passing cases in each framework, and each prepares once. In <c>Evidence</c>, each passing
/// case prepares, reads and finishes once. In <c>Probed</c>, one passing case scales once and the others run no code.
/// Whatever is no evidence calls <c>Doubt</c>, or adds to the other counts, and so would show.
/// </remarks>
internal static class SuiteExpectations
{
    /// <summary>The parts of one framework's passing cases in <c>Evidence</c>, in the order of their names.</summary>
    public static string[] EvidenceParts(string framework)
    {
        string[] tests = framework switch
        {
            "NUnit" => ["Cases.IsRetried", "Cases.PassesByThrowing", "Cases.SkipsOneCase(1)", "SideBySide.Stays"],
            "MSTest" or "TUnit" => ["Cases.IsRetried", "Cases.SkipsOneCase(1)"],
            _ => ["Cases.SkipsOneCase(1)"],
        };
        return [.. tests.Select(test => $"Evidence.{framework}{test}: Read 1")];
    }

    public static string[] SuitesParts(string framework)
    {
        string[] parts = ["Polls: Poll 1010", "Reads: Read 1", "Scales(2, \"a\"): Scale 2", "Scales(5, null): Scale 5"];
        return [.. parts.Select(part => $"Suites.{framework}Cases.{part}")];
    }

    /// <summary>Checks a run of <c>Evidence</c> and <c>Probed</c> in one framework.</summary>
    public static void AssertOnlyEvidenceIsKept(TestRecording recording, Outcome outcome, string framework)
    {
        outcome.Succeeded();
        var cases = EvidenceParts(framework).Length;
        var hasFixtureWithArgument = framework == "NUnit";
        var passed = cases + (hasFixtureWithArgument ? 3 : 2);
        Assert.Equal((passed, passed, 0, true), recording.Verdict);
        Assert.Equal($"Finish {cases}, Prepare {cases}, Read {cases}, Scale 1", recording.Calls);
        Assert.Equal($"Finish 1, Prepare 1, Read {cases}, Scale 1", recording.Reach);

        var excused = TestRecording.Excused(outcome);
        Assert.Equal(hasFixtureWithArgument ? 5 : 4, excused.Count);
        Assert.All(
            [
                "Compares$",
                @"ComparesInOneCase ?\(.*True\)$",
                "ComparesInside$",
                @"The IL \(all of it\) stays\. Always$",
            ],
            name => Assert.Contains(excused, line => Regex.IsMatch(line, name))
        );
        Assert.Equal(1, recording.RunsOf(framework));
        Assert.Equal(hasFixtureWithArgument ? 1 : 0, recording.RunsOf("NUnit 1.0"));
    }
}

using System.Text.RegularExpressions;

namespace ProfileScaler.Testing.Running;

internal enum Verdict
{
    Passed,
    Failed,

    /// <summary>The test was ignored or inconclusive, before it started or part of the way through.</summary>
    Skipped,

    /// <summary>
    /// The test failed, but passes without counters. It is neither a failure of the program nor evidence.
    /// </summary>
    FailedOnlyWithCounters,
}

/// <summary>What a runner says of one test case.</summary>
/// <param name="Name">The case's name, which is the same in every run. It need not be unique.</param>
/// <param name="FullMethod">Its class and method, as filters take them. Only VSTest tells that.</param>
/// <param name="Verdict">How it ended.</param>
internal sealed partial record TestOutcome(string Name, string? FullMethod, Verdict Verdict)
{
    /// <summary>The name of its method alone, as far as the runner's names show it.</summary>
    public string Method => MethodIn(FullMethod ?? Name);

    /// <summary>The <c>Method</c> in a name such as <c>Space.Fixture(1).Method&lt;T&gt;(2.5, "a.b")</c>.</summary>
    public static string MethodIn(string name)
    {
        // The method's arguments are free text, but a fixture's come before the last dot that is in no brackets.
        var bare = QuotedText().Replace(name, "");
        var start = 0;
        var depth = 0;
        for (var i = 0; i < bare.Length; i++)
        {
            depth += bare[i] is '(' or '<' ? 1 : 0;
            depth -= bare[i] is ')' or '>' ? 1 : 0;
            if (bare[i] == '.' && depth == 0)
            {
                start = i + 1;
            }
        }

        return bare[start..].Split('(', '<')[0].Trim();
    }

    [GeneratedRegex("""'(\\.|[^'\\])'|"(\\.|[^"\\])*["]""")]
    private static partial Regex QuotedText();
}

/// <summary>What one <c>dotnet test</c> of one project on one framework came to.</summary>
/// <param name="Outcomes">The test cases that the runner named.</param>
/// <param name="Passed">The runner's own number of passed cases.</param>
/// <param name="Failed">The runner's own number of failed cases.</param>
internal sealed record RunnerReport(IReadOnlyList<TestOutcome> Outcomes, long Passed, long Failed)
{
    /// <summary>Whether the runner also tells of a fault that is no test's, such as the crash of its host.</summary>
    public bool HasOtherErrors { get; init; }

    /// <summary>How many cases of each name have a verdict.</summary>
    public Dictionary<string, int> CountByName(Verdict verdict) =>
        Outcomes.Where(outcome => outcome.Verdict == verdict).CountBy(outcome => outcome.Name).ToDictionary();
}

using System.Xml.Linq;

namespace ProfileScaler.Testing.Running;

/// <summary>Reads the reports in which VSTest gives the outcome of each test.</summary>
internal static class TrxReports
{
    public static RunnerReport Read(IEnumerable<string> paths)
    {
        var reports = paths.Select(path => XElement.Load(path)).ToList();
        var outcomes = reports.SelectMany(OutcomesIn).ToList();
        var passed = outcomes.Count(outcome => outcome.Verdict == Verdict.Passed);
        var failed = outcomes.Count(outcome => outcome.Verdict == Verdict.Failed);
        return new RunnerReport(outcomes, passed, failed) { HasOtherErrors = reports.Exists(HasOtherErrors) };
    }

    private static IEnumerable<TestOutcome> OutcomesIn(XElement report)
    {
        var space = report.Name.Namespace;
        var methodsById = report
            .Descendants(space + "UnitTest")
            .ToLookup(test => (string?)test.Attribute("id"), test => test.Element(space + "TestMethod"));

        // A result that holds others only repeats them.
        var results = report.Descendants(space + "UnitTestResult");
        foreach (var result in results.Where(result => result.Element(space + "InnerResults") is null))
        {
            var method = methodsById[(string?)result.Attribute("testId")].FirstOrDefault();
            var type = (string?)method?.Attribute("className") ?? "";
            var methodName = (string?)method?.Attribute("name") ?? "";
            var shownName = (string?)result.Attribute("testName") ?? methodName;
            var verdict = VerdictOf((string?)result.Attribute("outcome"));
            yield return new TestOutcome(WithType(type, shownName), WithType(type, methodName), verdict);
        }
    }

    // Some frameworks put the class in a name already.
    private static string WithType(string type, string name) =>
        type.Length == 0 || name.StartsWith($"{type}.", StringComparison.Ordinal) ? name : $"{type}.{name}";

    private static Verdict VerdictOf(string? outcome) =>
        outcome switch
        {
            "Passed" => Verdict.Passed,
            "Failed" or "Error" or "Timeout" or "Aborted" => Verdict.Failed,
            _ => Verdict.Skipped,
        };

    // xunit logs an error that ends in [FAIL] for each failed test, beside the test's own result.
    private static bool HasOtherErrors(XElement report) =>
        report
            .Descendants(report.Name.Namespace + "RunInfo")
            .Where(info => (string?)info.Attribute("outcome") == "Error")
            .Any(info => !info.Value.TrimEnd().EndsWith("[FAIL]", StringComparison.Ordinal));
}

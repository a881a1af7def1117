using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ProfileScaler.Testing.Running;

/// <summary>The tests that a runner says have passed and failed. Skipped tests are neither.</summary>
internal sealed partial record Tally(long Passed, long Failed)
{
    public static readonly Tally None = new(0, 0);

    public Tally Plus(Tally other) => new(Passed + other.Passed, Failed + other.Failed);

    /// <summary>VSTest's report. A result that holds others only repeats them.</summary>
    public static Tally OfTrx(string path)
    {
        var outcomes = XDocument
            .Load(path)
            .Descendants()
            .Where(result =>
                result.Name.LocalName == "UnitTestResult"
                && result.Element(result.Name.Namespace + "InnerResults") is null
            )
            .Select(result => (string?)result.Attribute("outcome"))
            .ToList();
        return new(
            outcomes.Count(outcome => outcome == "Passed"),
            outcomes.Count(outcome => outcome is "Failed" or "Error" or "Timeout" or "Aborted")
        );
    }

    /// <summary>The summary that ends the output under Microsoft.Testing.Platform, whose TRX report needs a package that a project may lack.</summary>
    public static Tally OfSummary(IEnumerable<string> lines) =>
        lines.Aggregate(None, (tally, line) => SummaryLine().Match(Colour().Replace(line, "")) switch
            {
                { Success: false } => tally,
                var match when match.Groups[1].Value == "failed" => tally with { Failed = Number(match) },
                var match => tally with { Passed = Number(match) },
            });

    private static long Number(Match match) => long.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^  (failed|succeeded): ([0-9]{1,18})\b")]
    private static partial Regex SummaryLine();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();
}

using System.Text.Json;
using System.Text.Json.Nodes;
using ProfileScaler.Input;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReportDocument.Sarif;

/// <summary>
/// The report as SARIF 2.1.0, in which a code host shows each finding at its line. It has every property that GitHub's
/// code scanning requires, and keeps within that service's limits.
/// </summary>
internal sealed class SarifLog
{
    /// <summary>GitHub shows this many results of a run, and refuses a file with five times as many.</summary>
    public const int MostResults = 5000;

    private const string Schema = "https://json.schemastore.org/sarif-2.1.0.json";

    private readonly Findings findings;
    private readonly List<(LineFinding Finding, string Uri)> located = [];
    private readonly List<string> unlocated = [];

    public SarifLog(Findings findings)
    {
        this.findings = findings;
        var paths = new RepositoryPaths(findings);
        foreach (var finding in LineFindings.Of(findings))
        {
            if (finding.Segment is { File: string file, Line: > 0 } && paths.UriOf(file) is string uri)
            {
                located.Add((finding, uri));
            }
            else
            {
                unlocated.Add(finding.Segment.Place);
            }
        }
    }

    /// <summary>Says which findings the file lacks.</summary>
    public IEnumerable<string> Omissions
    {
        get
        {
            if (unlocated.Count > 0)
            {
                yield return $"The SARIF file leaves out {Wording.Count(unlocated.Count, "finding")} "
                    + $"with no line in the repository: {Wording.List(unlocated)}. "
                    + "Run this in the checkout that was tested, or give --source.";
            }

            if (located.Count > MostResults)
            {
                yield return $"The SARIF file holds the {Numbers.Count(MostResults)} most urgent of "
                    + $"{Wording.Count(located.Count, "finding")}, which is as many as GitHub shows.";
            }
        }
    }

    public string Render()
    {
        var fingerprints = new Fingerprints(findings.Options.Test, findings.Options.Field);
        var results = located.Take(MostResults).Select(each => ResultOf(each.Finding, each.Uri, fingerprints));
        var run = new JsonObject
        {
            ["tool"] = new JsonObject { ["driver"] = Driver() },
            ["invocations"] = new JsonArray(Invocation()),
            ["results"] = new JsonArray([.. results]),
            ["properties"] = new JsonObject { ["summary"] = new Headlines(findings).Answer() },
        };
        var log = new JsonObject
        {
            ["$schema"] = Schema,
            ["version"] = "2.1.0",
            ["runs"] = new JsonArray(run),
        };
        return log.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    private static JsonObject Driver() =>
        new()
        {
            ["name"] = "ProfileScaler",
            ["version"] = Report.ToolVersion,
            ["rules"] = new JsonArray([.. SarifRule.All.Select(RuleOf)]),
        };

    private static JsonObject RuleOf(SarifRule rule) =>
        new()
        {
            ["id"] = rule.Id,
            ["name"] = rule.Name,
            ["shortDescription"] = Message(rule.Summary),
            ["fullDescription"] = Message(rule.Description),
            ["help"] = Message(rule.Help),
            ["defaultConfiguration"] = new JsonObject { ["level"] = rule.Level },
            ["properties"] = new JsonObject { ["tags"] = new JsonArray("reliability", "testing") },
        };

    private static JsonObject ResultOf(LineFinding finding, string uri, Fingerprints fingerprints)
    {
        // GitHub shows an alert in a pull request only if all its lines are in the diff, so each has just one.
        var location = new JsonObject
        {
            ["artifactLocation"] = new JsonObject { ["uri"] = uri, ["uriBaseId"] = "%SRCROOT%" },
            ["region"] = new JsonObject { ["startLine"] = finding.Segment.Line, ["endLine"] = finding.Segment.Line },
        };
        return new JsonObject
        {
            ["ruleId"] = finding.Rule.Id,
            ["ruleIndex"] = SarifRule.All.IndexOf(finding.Rule),
            ["level"] = finding.Level,
            ["message"] = Message(finding.Message),
            ["locations"] = new JsonArray(new JsonObject { ["physicalLocation"] = location }),
            ["partialFingerprints"] = new JsonObject { ["primaryLocationLineHash"] = fingerprints.Of(finding.Segment) },
        };
    }

    /// <summary>
    /// In a message, square brackets can make a link and braces a placeholder: sections 3.11.5 and 3.11.6.
    /// </summary>
    private static JsonObject Message(string text)
    {
        var escaped = PlainText
            .Visible(text)
            .Replace("[", @"\[")
            .Replace("]", @"\]")
            .Replace("{", "{{")
            .Replace("}", "}}");
        return new JsonObject { ["text"] = escaped };
    }

    private JsonObject Invocation()
    {
        static JsonObject Notification(string warning) =>
            new() { ["level"] = SarifRule.Warning, ["message"] = Message(warning) };

        return new JsonObject
        {
            ["executionSuccessful"] = true,
            ["toolExecutionNotifications"] = new JsonArray([
                .. findings.Warnings.Concat(Omissions).Select(Notification),
            ]),
        };
    }
}

using System.Reflection;
using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Reports.ReportDocument;
using ProfileScaler.Reports.ReportDocument.Html;
using ProfileScaler.Reports.ReportDocument.Sarif;

namespace ProfileScaler.Reports;

/// <summary>Writes what the analyses found as one file that a developer or an assessor can read.</summary>
public static class Report
{
    private enum Form
    {
        Page,
        Summary,
        Sarif,
    }

    internal static string? ToolVersion =>
        typeof(Report).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    /// <summary>
    /// Writes a self-contained page if the path ends in <c>.html</c>, a short summary if it ends in <c>.md</c>, or the
    /// findings at single lines if it ends in <c>.sarif</c>.
    /// </summary>
    /// <returns>
    /// The scale factor that the report leads with: S, or with no field profile, the worst case. It is null if that is
    /// unbounded.
    /// </returns>
    /// <exception cref="BadInputException">An input cannot be analysed, or the file cannot be written.</exception>
    public static double? Write(ReportInputs inputs, string path, Action<string>? warn = null) =>
        WriteFindings(inputs, path, warn).ScaleFactor;

    /// <summary>Writes the report, and returns all that it found.</summary>
    internal static Findings WriteFindings(ReportInputs inputs, string path, Action<string>? warn)
    {
        // The path is checked first, because the analyses can take a long time.
        var form = FormOf(path);
        OutputFile.RequireWritable(path);

        var findings = Findings.Of(inputs, withFairProfile: form == Form.Page);
        findings = findings with { Verdicts = inputs.Judge(findings) };
        foreach (var warning in findings.Warnings)
        {
            warn?.Invoke(warning);
        }

        var text = form switch
        {
            Form.Page => new ReportPage(findings).Render().Text,
            Form.Summary => MarkdownSummary.Of(findings),
            _ => SarifOf(findings, warn),
        };
        OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        return findings;
    }

    private static string SarifOf(Findings findings, Action<string>? warn)
    {
        if (findings.Test is null)
        {
            throw new BadInputException("A SARIF file lists lines of code, so it needs a test profile. Give --test.");
        }

        var log = new SarifLog(findings);
        foreach (var omission in log.Omissions)
        {
            warn?.Invoke(omission);
        }

        return log.Render();
    }

    private static Form FormOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".HTML" or ".HTM" => Form.Page,
            ".MD" or ".MARKDOWN" => Form.Summary,
            ".SARIF" => Form.Sarif,
            _ => throw new BadInputException(
                "A report's name ends in .html or .md, or in .sarif for findings at single lines, "
                    + $"and '{path}' does not."
            ),
        };
}

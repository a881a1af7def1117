using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Reports.ReportDocument;
using ProfileScaler.Reports.ReportDocument.Html;

namespace ProfileScaler.Reports;

/// <summary>Writes what the analyses found as one file that a developer or an assessor can read.</summary>
public static class Report
{
    /// <summary>
    /// Writes a self-contained page if the path ends in <c>.html</c>, or a short summary if it ends in <c>.md</c>.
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
        var isPage = IsHtml(path);
        OutputFile.RequireWritable(path);

        var findings = Findings.Of(inputs, withFairProfile: isPage);
        foreach (var warning in findings.Warnings)
        {
            warn?.Invoke(warning);
        }

        var text = isPage ? new ReportPage(findings).Render().Text : MarkdownSummary.Of(findings);
        OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        return findings;
    }

    private static bool IsHtml(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".HTML" or ".HTM" => true,
            ".MD" or ".MARKDOWN" => false,
            _ => throw new BadInputException(
                $"A report is a page or a summary, so its name ends in .html or .md, and '{path}' does not."
            ),
        };
}

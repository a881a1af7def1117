using System.Reflection;
using System.Security.Cryptography;
using ProfileScaler.Flow;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.ProfileViews;
using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>What someone needs to check the claim, or to make it again.</summary>
internal sealed class AssessorSection(Findings findings, CodeIndex code)
{
    private const string Rescaling = "Bishop (2002)";
    private const string Classes = "Bishop and Povyakalo (2017)";

    private static readonly string[][] Formulas =
    [
        [
            "Scale factor S",
            "Σ (L(j)/L) · q′(j)/q(j), over segments j of length L(j), test rate q(j) and field rate q′(j)",
            $"{Rescaling}, eq. 8",
        ],
        ["Module tests", "q(j) becomes q(j) + x(j)/T", $"{Rescaling}, eq. 10"],
        ["Code that no test ran", "q(j) = 1/(eT)", $"{Rescaling}, eq. 12"],
        ["Bound under test", "N/(eT), for N faults and T tests", $"{Rescaling}, eq. 4"],
        ["Bound in the field", "S · N/(eT), at most 1", $"{Rescaling}, eq. 7"],
        [
            "Confidence bound",
            "The most that Σ q′(j) · f(j) can be while Σ n(j) · f(j) ≤ ln(1/α), for n(j) executions in test and 0 ≤ f(j) ≤ 1",
            $"{Classes}, eqs. 20 to 22 and 39",
        ],
        [
            "Worst case",
            "S with q′(j) at its maximum: over all segments (the sum bound), or along the worst path",
            $"{Rescaling}, eq. 11 and section 3.4",
        ],
        ["Fair profile and mix", "The q that maximises Σ L(j) · ln q(j)", $"A generalisation of {Rescaling}, eq. 9"],
        ["Module tests to close a hole", "x(j) = T · q′(j) − n(j)", $"{Rescaling}, eq. 10"],
    ];

    private static readonly string[] References =
    [
        "P. G. Bishop, Rescaling reliability bounds for a new operational profile, ACM SIGSOFT Software Engineering Notes 27, 2002.",
        "P. Bishop and A. Povyakalo, Deriving a frequentist conservative confidence bound for probability of failure per demand for systems with different "
            + "operational and test profiles, Reliability Engineering and System Safety 158, 2017.",
    ];

    public Markup Render() =>
        findings.Test is null
            ? Of($"{HtmlTable.From(Figures())}{Inputs()}")
            : Of(
                $"""
                {HtmlTable.From(Figures())}{Inputs()}{Scope()}{Limits()}{HtmlTable.List("Assumptions", Assumptions())}
                {HtmlTable.From(
                    "Formulas",
                    [Column.Text("Figure"), Column.Text("Formula"), Column.Text("Source")],
                    Formulas,
                    row => [row[0], row[1], row[2]],
                    interactive: false
                )}
                {HtmlTable.List("Sources", References)}
                """
            );

    private Facts Figures()
    {
        var (comparison, worst) = (findings.Comparison, findings.Worst);
        static string? Full(double? value) => value?.ToString("R", System.Globalization.CultureInfo.InvariantCulture);
        (string Name, string? Value)[] items =
        [
            (
                "Tool",
                $"profilescaler {typeof(Report).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion}"
            ),
            ("Tests, T", findings.Test?.Demands is { } demands ? Numbers.Count(demands) : null),
            ("Faults, N", Full(findings.Options.Faults)),
            ("Scale factor, unrounded", Full(comparison?.ScaleFactor)),
            ("Confidence level", comparison is null ? null : Numbers.Level(findings.Inputs.Confidence)),
            ("Confidence bound, unrounded", Full(comparison?.ConfidenceBound.Value)),
            ("The same, solved exactly", Full(comparison?.ExactConfidenceBound.Value)),
            ("Path bound, unrounded", Full(worst?.PathBound.Value)),
            ("Sum bound, unrounded", Full(worst?.SumBound.Value)),
            (
                "Fair profile's certificate",
                findings.Fair?.WorstScale.Value is { } certificate ? Numbers.Certificate(certificate) : null
            ),
            ("Field's code against the tests'", comparison?.Matching.Describe()),
            ("Share of the scope that ran", comparison is null ? null : Numbers.Percent(comparison.ExecutedShare)),
        ];
        return new Facts([.. items.Where(item => item.Value is not null).Select(item => (item.Name, item.Value!))]);
    }

    private Markup Inputs()
    {
        var options = findings.Options;
        static IEnumerable<(string, string, string)> Tables(string role, params IEnumerable<SegmentTable?> tables) =>
            tables.OfType<SegmentTable>().Select(table => (role, table.Name, Contents(table)));
        List<(string Role, string Path, string Contents)> files =
        [
            .. Tables("Test", options.Test),
            .. Tables("Field", options.Field),
            .. Tables("Module tests", options.Modules),
            .. Tables("Candidate", options.Candidates),
            .. options.Flow.Limits is { } limits ? new[] { ("Limits", limits.Path, "") } : [],
            .. findings.Results.Select(result => ("Result", result.Path, "")),
        ];
        return HtmlTable.From(
            "Input files",
            [Column.Text("Role"), Column.Text("File"), Column.Text("Holds"), Column.Text("SHA-256")],
            files,
            file => [file.Role, file.Path, file.Contents, Of($"<code>{Hash(file.Path)}</code>")],
            interactive: false
        );
    }

    private static string Contents(SegmentTable table) =>
        string.Join(
            ", ",
            [
                table.Demands is { } demands
                    ? $"{Input.Wording.Count(demands, "demand")} ({(table.Recording?.DemandSources ?? DemandSources.Given).Describe()})"
                    : "an unknown number of demands",
                table.Recording is null ? "no record of failures" : Input.Wording.Count(table.Failures, "failure"),
                table.Complete ? "complete" : "incomplete",
                .. (table.Recording?.Labels ?? []).Select(label => $"{label.Key}={label.Value}"),
            ]
        );

    private static string Hash(string path) =>
        File.Exists(path) ? Convert.ToHexStringLower(SHA256.HashData(InputFile.ReadAllBytes(path))) : "not a file";

    private Markup Scope() =>
        HtmlTable.From(
            "Scope",
            [
                Column.Text("Assembly"),
                new("Segments"),
                new("Lines"),
                new("Tested"),
                new("Share"),
                Column.Text("Lengths"),
            ],
            [.. code.Rows.GroupBy(row => row.Segment.Assembly ?? findings.Test!.Name)],
            rows =>
                [
                    rows.Key,
                    Numbers.Count(rows.Count()),
                    Numbers.Rounded(rows.Sum(row => row.Segment.Length)),
                    Numbers.Percent(
                        rows.Where(row => row.TestRate > 0).Sum(row => row.Segment.Length)
                            / rows.Sum(row => row.Segment.Length)
                    ),
                    Numbers.Percent(rows.Sum(row => row.Share)),
                    rows.First().Segment is { LengthEstimated: true } ? "estimated from IL"
                    : rows.First().Segment.File is null ? "as given"
                    : "from source positions",
                ],
            interactive: false
        );

    private Markup Limits() =>
        findings.Worst is { StatedLimits.IsEmpty: false } worst
            ? HtmlTable.From(
                "Limits taken as stated",
                [Column.Text("Kind"), Column.Text("Where"), new("Limit"), Column.Text("From")],
                worst.StatedLimits,
                limit =>
                    [
                        LimitsFile.Word(limit.Kind),
                        limit.Key,
                        limit.IsMark ? "" : Numbers.Given(limit.Limit!.Value),
                        limit.Note ?? "",
                    ],
                interactive: false
            )
            : Of($"<h3>Limits taken as stated</h3><p>None. Every limit in use is proved from the code.</p>");

    private List<string> Assumptions() =>
        [
            ComparisonView.Assumptions,
            "The tests are independent demands with fresh inputs, and every failure in them is detected. For the growth bounds, each fault is fixed as it is found.",
            .. (findings.Worst?.Assumptions ?? []).Union(findings.Fair?.Assumptions ?? []),
        ];
}

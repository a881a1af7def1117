namespace ProfileScaler.Reports.ReportDocument.Sarif;

/// <summary>A kind of finding. Its id is part of each alert's identity, and so never changes.</summary>
/// <param name="Id">The id.</param>
/// <param name="Name">The same in words that are run together, as viewers expect.</param>
/// <param name="Level">How grave a finding is, unless it says otherwise.</param>
/// <param name="Summary">One short sentence.</param>
/// <param name="Description">What it means for the bound.</param>
/// <param name="Help">What to do.</param>
internal sealed record SarifRule(string Id, string Name, string Level, string Summary, string Description, string Help)
{
    public const string Warning = "warning";
    public const string Note = "note";

    public static SarifRule UntestedUse { get; } =
        new(
            "untested-use",
            "UntestedUse",
            Warning,
            "The field runs this line, and no test does.",
            "The tests give no evidence for this line, so a fault in it could fail every field demand that reaches it.",
            "Add a test that runs the line. 'profilescaler recommend' gives the conditions that lead to it. "
                + "If the line is new and cannot run, say so with the comment '// profilescaler: defensive'."
        );

    public static SarifRule UntestedCode { get; } =
        new(
            "untested-code",
            "UntestedCode",
            Note,
            "No test runs this line.",
            "With no field profile, it is not known whether the line is used. The tests give no evidence for it.",
            "Add a test that runs the line, or give --field to learn whether real use does."
        );

    public static SarifRule ThinlyTested { get; } =
        new(
            "thinly-tested",
            "ThinlyTested",
            Note,
            "Use runs this line far more often than the tests do.",
            "A fault in this line would fail at least ten times as often in use as under test, which raises the bound.",
            "Add tests that reach the line with varied data. 'profilescaler pick' names real inputs that do."
        );

    public static List<SarifRule> All { get; } = [UntestedUse, UntestedCode, ThinlyTested];
}

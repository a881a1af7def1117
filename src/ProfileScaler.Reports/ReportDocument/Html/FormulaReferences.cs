namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The assessor's table of each figure's formula and source, and the list of those sources.</summary>
internal static class FormulaReferences
{
    private const string RescalingPaper = "Bishop (2002)";
    private const string ConfidencePaper = "Bishop and Povyakalo (2017)";

    private static readonly Formula[] Formulas =
    [
        new(
            "Scale factor S",
            "Σ (L(j)/L) · q′(j)/q(j), over segments j of length L(j), test rate q(j) and field rate q′(j)",
            $"{RescalingPaper}, eq. 8"
        ),
        new(
            "Scale factor by reach",
            "Σ (L(j)/L) · p′(j)/p(j), where p(j) and p′(j) are the shares of test and field demands that enter j",
            $"The argument of {RescalingPaper}, eq. 8, with a demand as the trial"
        ),
        new("Module tests", "q(j) becomes q(j) + x(j)/T", $"{RescalingPaper}, eq. 10"),
        new("Code that no test ran", "q(j) = 1/(eT)", $"{RescalingPaper}, eq. 12"),
        new("Bound under test", "N/(eT), for N faults and T tests", $"{RescalingPaper}, eq. 4"),
        new("Bound in the field", "S · N/(eT), at most 1", $"{RescalingPaper}, eq. 7"),
        new(
            "Bound per execution",
            "The most that Σ q′(j) · f(j) can be while Σ n(j) · f(j) ≤ ln(1/α), "
                + "for n(j) executions in test and 0 ≤ f(j) ≤ 1",
            $"{ConfidencePaper}, eqs. 20 to 22 and 39"
        ),
        new(
            "Confidence bound",
            "The largest u with T′ · KL(B, u) ≤ ln(2/α), for T′ field demands. B is the larger of the bound per "
                + "execution and the same bound on reach, each at α/2",
            $"{ConfidencePaper}, eq. 39, and Hoeffding (1963), theorem 1"
        ),
        new(
            "Worst case by reach",
            "The scale factor by reach, with p′(j) = min(1, the maximum rate of j)",
            $"The argument of {RescalingPaper}, eq. 11"
        ),
        new(
            "Worst case",
            "S with q′(j) at its maximum: over all segments (the sum bound), or along the worst path",
            $"{RescalingPaper}, eq. 11 and section 3.4"
        ),
        new(
            "Fair profile and mix",
            "The q that maximises Σ L(j) · ln q(j)",
            $"A generalisation of {RescalingPaper}, eq. 9"
        ),
        new("Module tests to close a hole", "x(j) = T · q′(j) − n(j)", $"{RescalingPaper}, eq. 10"),
    ];

    private static readonly string[] Papers =
    [
        "P. G. Bishop, Rescaling reliability bounds for a new operational profile, "
            + "ACM SIGSOFT Software Engineering Notes 27, 2002.",
        "P. Bishop and A. Povyakalo, Deriving a frequentist conservative confidence bound for probability of failure "
            + "per demand for systems with different operational and test profiles, "
            + "Reliability Engineering and System Safety 158, 2017.",
        "W. Hoeffding, Probability inequalities for sums of bounded random variables, "
            + "Journal of the American Statistical Association 58, 1963.",
    ];

    public static Markup Render()
    {
        var table = HtmlTable.From(
            "Formulas",
            [Column.Text("Figure"), Column.Text("Formula"), Column.Text("Source")],
            Formulas,
            formula => [formula.Figure, formula.Text, formula.Source],
            interactive: false
        );
        return Markup.Of($"{table}\n{HtmlTable.List("Sources", Papers)}");
    }

    /// <summary>The name of a figure, how it is computed, and where that is published.</summary>
    private sealed record Formula(string Figure, string Text, string Source);
}

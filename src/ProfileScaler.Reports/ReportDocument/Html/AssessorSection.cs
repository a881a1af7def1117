using System.Globalization;
using ProfileScaler.Flow;
using ProfileScaler.Profiles;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The part of the page that holds what someone needs to check the claim, or to make it again.</summary>
internal sealed class AssessorSection(Findings findings, CodeIndex code)
{
    private const string TestingAssumptions =
        "The tests are independent demands with fresh inputs, and every failure in them is detected. "
        + "For the growth bounds, each fault is fixed as it is found.";

    public Markup Render()
    {
        var figures = HtmlTable.From(Figures());
        var inputs = InputFilesTable.Render(findings);
        if (findings.Test is null)
        {
            return Markup.Join([figures, inputs]);
        }

        var scope = Scope(findings.Test);
        return Markup.Of($"{figures}{inputs}{scope}{StatedLimits()}{Assumptions()}\n{FormulaReferences.Render()}");
    }

    private static string? Unrounded(double? value) => value?.ToString("R", CultureInfo.InvariantCulture);

    private static Cell[] AssemblyRow(IGrouping<string, CodeRow> assembly)
    {
        var length = assembly.Sum(row => row.Segment.Length);
        var testedLength = assembly.Where(row => row.TestRate > 0).Sum(row => row.Segment.Length);
        var share = assembly.Sum(row => row.Share);
        return
        [
            assembly.Key,
            Numbers.Count(assembly.Count()),
            Numbers.Rounded(length),
            Numbers.Percent(testedLength / length),
            Numbers.Percent(share),
            OriginOfLength(assembly.First().Segment),
        ];
    }

    private static string OriginOfLength(SegmentInfo segment)
    {
        if (segment.LengthEstimated)
        {
            return "estimated from IL";
        }

        return segment.File is null ? "as given" : "from source positions";
    }

    private static Cell[] StatedLimitRow(LimitEntry entry)
    {
        // An entry that marks code as defensive or as initialisation has no number.
        var limit = entry.IsMark ? "" : Numbers.Given(entry.Limit!.Value);
        return [LimitsFile.Word(entry.Kind), entry.Key, limit, entry.Note ?? ""];
    }

    /// <summary>The tool's version, and those of the figures that are known.</summary>
    private Facts Figures()
    {
        List<(string Name, string Value)> facts = [("Tool", $"profilescaler {Report.ToolVersion}")];
        void AddIfKnown(string name, string? value)
        {
            if (value is not null)
            {
                facts.Add((name, value));
            }
        }

        if (findings.Test?.Demands is long demands)
        {
            facts.Add(("Tests, T", Numbers.Count(demands)));
        }

        AddIfKnown("Faults, N", Unrounded(findings.Options.Faults));
        var comparison = findings.Comparison;
        if (comparison is not null)
        {
            AddIfKnown("Scale factor, unrounded", Unrounded(comparison.ScaleFactor));
            AddIfKnown("The same by reach", Unrounded(comparison.ReachScaleFactor.Value));
            AddIfKnown("Field's reach", ComparisonFacts.ReachBasis(comparison.Field));
            facts.Add(("Confidence level", Numbers.Level(findings.Inputs.Confidence)));
            AddIfKnown("Confidence bound, unrounded", Unrounded(comparison.ConfidenceBound.Value));
            AddIfKnown("The same, solved exactly", Unrounded(comparison.ExactConfidenceBound.Value));
            AddIfKnown("The same, for a fault between the models", Unrounded(comparison.MixedBound.Value));
            AddIfKnown("Bound per execution, for exact field rates", Unrounded(comparison.PerExecutionBound.Value));
        }

        AddIfKnown("Path bound, unrounded", Unrounded(findings.Worst?.PathBound.Value));
        AddIfKnown("Sum bound, unrounded", Unrounded(findings.Worst?.SumBound.Value));
        AddIfKnown("Worst case by reach, unrounded", Unrounded(findings.Worst?.ReachBound.Value));
        if (findings.Fair?.WorstScale.Value is double certificate)
        {
            var proviso = findings.Fair.RestsOnObservedMeans ? ", with unbounded code at its observed means" : "";
            facts.Add(("Fair profile's certificate", Numbers.Certificate(certificate) + proviso));
        }

        if (comparison is not null)
        {
            facts.Add(("Field's code against the tests'", comparison.Matching.Describe()));
            facts.Add(("Share of the scope that ran", Numbers.Percent(comparison.ExecutedShare)));
        }

        return new Facts(facts);
    }

    /// <summary>A row for each assembly. A table of segments names none, and has one row under its own name.</summary>
    private Markup Scope(SegmentTable test)
    {
        Column[] columns =
        [
            Column.Text("Assembly"),
            Column.Number("Segments"),
            Column.Number("Lines"),
            Column.Number("Tested"),
            Column.Number("Share"),
            Column.Text("Lengths"),
        ];
        var assemblies = code.Rows.GroupBy(row => row.Segment.Assembly ?? test.Name).ToList();
        return HtmlTable.From("Scope", columns, assemblies, AssemblyRow, interactive: false);
    }

    /// <summary>The limits that the worst case takes on the user's word.</summary>
    private Markup StatedLimits()
    {
        const string Title = "Limits taken as stated";
        var limits = findings.Worst?.StatedLimits ?? [];
        if (limits.IsEmpty)
        {
            return Markup.Of($"<h3>{Title}</h3><p>{WhyNoStatedLimits()}</p>");
        }

        Column[] columns = [Column.Text("Kind"), Column.Text("Where"), Column.Number("Limit"), Column.Text("From")];
        return HtmlTable.From(Title, columns, limits, StatedLimitRow, interactive: false);
    }

    private string WhyNoStatedLimits()
    {
        var worst = findings.Worst;
        if (worst is null)
        {
            return "None, since there is no worst case.";
        }

        if (!worst.Test.HasFlowGraph)
        {
            return "The table's max_rate column. None of it is proved.";
        }

        return worst.Tightest is null
            ? "None, and what the code proves gives no worst case."
            : "None. The limits in use follow from the code and from the assumptions below.";
    }

    private Markup Assumptions()
    {
        var ofWorstCase = findings.Worst?.Assumptions ?? [];
        var ofFairProfile = findings.Fair?.Assumptions ?? [];
        List<string> all =
        [
            ComparisonView.Assumptions,
            .. findings.ConfidenceAssumptions,
            TestingAssumptions,
            .. ofWorstCase.Union(ofFairProfile),
        ];
        return HtmlTable.List("Assumptions", all);
    }
}

using System.Text.Json;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>Shows the result of <c>bound classes</c>. Each figure is defined in docs/reference/bounds.md.</summary>
internal static class ClassBoundView
{
    private const int MostClassesListed = 30;

    /// <summary>The confidence bound that the tests of each demand class support.</summary>
    /// <param name="table">Each class's tests and its probability in operation.</param>
    /// <param name="confidence">The confidence level.</param>
    /// <param name="uncertainty">How much higher than stated any class's probability may be, if that is given.</param>
    public static FormulaView Of(ClassTable table, double confidence, double? uncertainty)
    {
        var stated = new ClassAssessment(table.Classes, confidence, table.UnlistedProbability);
        if (uncertainty is null && !table.HasUncertainties)
        {
            return ViewOf(BlackBoxViews.Claim(stated.Exact, confidence), table, stated, confidence);
        }

        // Raising every class at once errs high, since it covers whichever classes are in fact more likely.
        var rises = table.Classes.Select((_, index) => table.UncertaintyOf(index, uncertainty ?? 0)).ToList();
        var raisedClasses = table.Classes.Zip(rises, (demandClass, rise) => demandClass.Raised(rise)).ToList();
        var raised = new ClassAssessment(raisedClasses, confidence, table.UnlistedProbability);
        var premise = table.HasUncertainties
            ? "With each class as likely as its uncertainty allows"
            : $"If a class's probability can be {Numbers.Given(rises[0])} higher";
        var answer =
            $"{BlackBoxViews.Claim(stated.Exact, confidence)} {premise}, it is at most {Numbers.Bound(raised.Exact)}.";
        var view = ViewOf(answer, table, stated, confidence);

        // Where the classes differ, the padding that serves them all is left to the JSON, and each one's is listed.
        var paddingLabel = table.HasUncertainties ? null : "Tests to add to each class";
        view.Entries.AddRange(
            Entry.Bound("uncertainExact", label: null, raised.Exact),
            Entry.Bound("uncertainSingleBin", "Single bin, if uncertain", raised.SingleBin),
            Entry.Name("uncertainWorstClass", "Worst class then", table.Name(raised.WorstClass)),
            Entry.Count("padding", paddingLabel, stated.PaddingFor(rises.Max()))
        );
        if (!table.HasUncertainties)
        {
            return view;
        }

        var padded = rises
            .Select((rise, index) => new PaddedClass(table.Name(index), rise, stated.PaddingFor(rise)))
            .ToList();
        view.Details.Add(PaddingTable(padded));
        return view with { MoreJson = json => WriteClasses(json, padded) };
    }

    private static Listing PaddingTable(List<PaddedClass> classes)
    {
        Column[] columns = [Column.Text("Class"), Column.Number("Uncertainty"), Column.Number("Tests to add")];
        var mostFirst = classes.OrderByDescending(padded => padded.Padding).ToList();
        return Listing.Top("To keep the single-bin bound", columns, mostFirst, MostClassesListed, PaddingRow);
    }

    private static string[] PaddingRow(PaddedClass padded) =>
        [padded.Name, Numbers.Given(padded.Uncertainty), Numbers.Count(padded.Padding)];

    private static void WriteClasses(Utf8JsonWriter json, List<PaddedClass> classes) =>
        json.WriteObjects("classes", classes, padded =>
        {
            json.WriteString("class", padded.Name);
            json.WriteNumber("uncertainty", padded.Uncertainty);
            json.WriteNumber("padding", padded.Padding);
        });

    /// <summary>A view with the figures for the probabilities as they are stated.</summary>
    private static FormulaView ViewOf(string answer, ClassTable table, ClassAssessment stated, double confidence)
    {
        var view = new FormulaView(answer, confidence, ClassViews.Assumptions);
        view.Entries.AddRange(
            Entry.Bound("exact", "Exact", stated.Exact),
            Entry.Bound("binFilling", "Bin filling", stated.BinFilling),
            Entry.Bound("singleBin", "Single bin", stated.SingleBin),
            ApproximationError(stated.ApproximationError),
            Entry.Floor("lowerEstimate", "Lower estimate", stated.LowerEstimate),
            Entry.Name("worstClass", "Worst class", table.Name(stated.WorstClass)),
            Entry.Bound("scaleFactor", "Scale factor", stated.ScaleFactor),
            RelevantTests(stated)
        );
        return view;
    }

    private static Entry ApproximationError(Figure error)
    {
        var text = error.Value is double share ? Numbers.PercentBound(share) : "unbounded";
        return new Entry("approximationError", "Its error, at most", text, error);
    }

    private static Entry RelevantTests(ClassAssessment stated)
    {
        var text = $"{Numbers.Floor(stated.RelevantTests)} of {Numbers.Rounded(stated.Tests)}";
        return new Entry("relevantTests", "Relevant tests", text, Figure.Of(stated.RelevantTests));
    }

    /// <summary>A class, and the further tests that make up for its uncertainty.</summary>
    private sealed record PaddedClass(string Name, double Uncertainty, long Padding);
}

using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>Shows the result of <c>bound classes</c>. Each figure is defined in docs/bounds.md.</summary>
internal static class ClassBoundView
{
    /// <summary>The confidence bound that the tests of each demand class support.</summary>
    /// <param name="table">Each class's tests and its probability in operation.</param>
    /// <param name="confidence">The confidence level.</param>
    /// <param name="uncertainty">How much higher than stated any class's probability may be, if that is given.</param>
    public static FormulaView Of(ClassTable table, double confidence, double? uncertainty)
    {
        var stated = new ClassAssessment(table.Classes, confidence, table.UnlistedProbability);
        if (uncertainty is null)
        {
            return ViewOf(BlackBoxViews.Claim(stated.Exact, confidence), table, stated, confidence);
        }

        // Raising every class at once errs high, since it covers whichever classes are in fact more likely.
        var rise = uncertainty.Value;
        var raisedClasses = Array.ConvertAll(table.Classes, demandClass => demandClass.Raised(rise));
        var raised = new ClassAssessment(raisedClasses, confidence, table.UnlistedProbability);
        var answer =
            BlackBoxViews.Claim(stated.Exact, confidence)
            + $" If a class's probability can be {Numbers.Given(rise)} higher, "
            + $"it is at most {Numbers.Bound(raised.Exact)}.";
        var view = ViewOf(answer, table, stated, confidence);
        view.Entries.AddRange(
            Entry.Bound("uncertainExact", label: null, raised.Exact),
            Entry.Bound("uncertainSingleBin", "Single bin, if uncertain", raised.SingleBin),
            Entry.Name("uncertainWorstClass", "Worst class then", table.Name(raised.WorstClass)),
            Entry.Count("padding", "Tests to add to each class", stated.PaddingFor(rise))
        );
        return view;
    }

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
}

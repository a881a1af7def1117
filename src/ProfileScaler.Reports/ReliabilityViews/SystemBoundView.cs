using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

internal static class SystemBoundView
{
    public static FormulaView Of(SystemBounds bounds, SystemStructure structure, long[] tests)
    {
        var testsOf = structure.Components.Zip(tests).ToDictionary();
        var answer =
            bounds.NMin > 0
                ? BlackBoxViews.Claim(bounds.Bound, bounds.Confidence)
                : $"Nothing can be claimed at {Numbers.Level(bounds.Confidence)} confidence, since a whole cutset has no tests. The bound is 1.";
        var view = new FormulaView(answer, bounds.Confidence, SystemBounds.Assumptions)
        {
            MoreJson = json =>
            {
                json.WriteTexts("weakestCutset", bounds.WeakestCutset);
                json.WriteStartObject("tests");
                foreach (var (component, count) in testsOf)
                {
                    json.WriteNumber(component, count);
                }

                json.WriteEndObject();
            },
        };
        var isBracketed = bounds.Exact.Value is null;
        view.Entries.AddRange(
            Entry.Count("nMin", "Nmin", bounds.NMin),
            Entry.Bound("bound", "Conservative", bounds.Bound),
            Entry.Bound("exact", "Exact", bounds.Exact),
            Entry.Bound("exactAtMost", isBracketed ? "Exact, at most" : null, bounds.ExactAtMost),
            Entry.Floor("exactAtLeast", isBracketed ? "Exact, at least" : null, bounds.ExactAtLeast),
            Entry.Floor("lowerBound", "Lower bracket", bounds.LowerBound)
        );
        view.Details.Add(
            new Listing(
                "Weakest cutset",
                [new("Tests"), Column.Text("Component")],
                [.. bounds.WeakestCutset.Select(name => new[] { Numbers.Count(testsOf[name]), name })]
            )
        );
        return view;
    }
}

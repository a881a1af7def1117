using System.Text.Json;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// Shows the result of <c>bound system</c>. A cutset is a set of components whose joint failure fails the system. The
/// weakest is the one with the fewest tests in all, and that number, Nmin, sets the bound. See "Systems" in
/// docs/reference/bounds.md.
/// </summary>
internal static class SystemBoundView
{
    /// <param name="bounds">The result.</param>
    /// <param name="structure">The system.</param>
    /// <param name="tests">Each component's failure-free tests, in the structure's order.</param>
    public static FormulaView Of(SystemBounds bounds, SystemStructure structure, long[] tests)
    {
        var testsOf = structure.Components.Zip(tests).ToDictionary();
        var view = new FormulaView(Answer(bounds), bounds.Confidence, SystemBounds.Assumptions)
        {
            MoreJson = json => WriteComponents(json, bounds.WeakestCutset, testsOf),
        };

        // The limits on either side of the exact bound are always in the JSON. The summary shows them only in place
        // of an exact bound that has no value.
        var showsLimits = bounds.Exact.Value is null;
        view.Entries.AddRange(
            Entry.Count("nMin", "Nmin", bounds.NMin),
            Entry.Bound("bound", "Conservative", bounds.Bound),
            Entry.Bound("exact", "Exact", bounds.Exact),
            Entry.Bound("exactAtMost", showsLimits ? "Exact, at most" : null, bounds.ExactAtMost),
            Entry.Floor("exactAtLeast", showsLimits ? "Exact, at least" : null, bounds.ExactAtLeast),
            Entry.Floor("lowerBound", "Lower bracket", bounds.LowerBound)
        );

        view.Details.Add(Cutset("Weakest cutset", bounds.WeakestCutset, testsOf));
        return view;
    }

    public static Listing Cutset(string title, ImmutableArray<string> cutset, Dictionary<string, long> testsOf)
    {
        var rows = cutset.Select(name => new[] { Numbers.Count(testsOf[name]), name }).ToList();
        return new Listing(title, [Column.Number("Tests"), Column.Text("Component")], rows);
    }

    public static string NoClaim(double confidence) =>
        $"Nothing can be claimed at {Numbers.Level(confidence)} confidence, "
        + "since a whole cutset has no tests. The bound is 1.";

    public static void WriteComponents(
        Utf8JsonWriter json,
        ImmutableArray<string> weakestCutset,
        Dictionary<string, long> testsOf
    )
    {
        json.WriteTexts("weakestCutset", weakestCutset);
        json.WriteStartObject("tests");
        foreach (var (component, count) in testsOf)
        {
            json.WriteNumber(component, count);
        }

        json.WriteEndObject();
    }

    private static string Answer(SystemBounds bounds) =>
        bounds.NMin > 0 ? BlackBoxViews.Claim(bounds.Bound, bounds.Confidence) : NoClaim(bounds.Confidence);
}

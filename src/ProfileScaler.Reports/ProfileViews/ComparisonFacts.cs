using ProfileScaler.Input;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>The figures under the answer of <c>compare</c>: the bounds, and what they rest on.</summary>
internal static class ComparisonFacts
{
    public static Facts Of(Comparison comparison)
    {
        List<(string Name, string Value)> facts = [];
        if (comparison.Options.Faults is double faults)
        {
            var noun = faults == 1 ? "fault" : "faults";
            var basis = $"for {Numbers.Given(faults)} {noun} fixed as found";
            facts.Add(("Bound under test", $"{Numbers.Bound(comparison.TestBound)} per demand, {basis}"));
            facts.Add(("Bound in the field", $"{Numbers.Bound(comparison.RescaledBound)} per demand"));
        }
        else
        {
            // With no number of faults the figure has no value, so this prints the reason why.
            facts.Add(("Growth bounds", Numbers.Bound(comparison.TestBound)));
        }

        facts.Add(("Confidence bound", ConfidenceBound(comparison)));
        if (comparison.ExactConfidenceBound.Value is double exact && exact < 1)
        {
            facts.Add(("Solved exactly", Numbers.Bound(exact)));
        }

        if (comparison.Test.Demands is long inTest && comparison.Field.Demands is long inField)
        {
            facts.Add(("Demands", $"{Numbers.Count(inTest)} in test, {Numbers.Count(inField)} in the field"));
        }

        facts.Add(("Field's code", comparison.Matching.Describe()));
        facts.Add(("Scope", Scope(comparison)));
        return new Facts(facts);
    }

    /// <summary>The names of the assemblies in scope. A table of segments names none.</summary>
    public static List<string> Assemblies(Comparison comparison)
    {
        var names = comparison.Segments.Select(row => row.Segment.Assembly).OfType<string>();
        return [.. names.Distinct()];
    }

    private static string ConfidenceBound(Comparison comparison)
    {
        var bound = comparison.ConfidenceBound;
        var text = Numbers.Bound(bound);
        if (bound.Value is null)
        {
            return text;
        }

        text += $" per field demand, at {Numbers.Level(comparison.Options.Confidence)}";
        if (comparison.Options.Modules.Count > 0)
        {
            text += ", without the module tests";
        }

        if (bound.Value >= 1)
        {
            text += ": the tests support no claim";
        }

        return text;
    }

    private static string Scope(Comparison comparison)
    {
        var about = comparison.Segments.Any(row => row.Segment.LengthEstimated) ? "about " : "";
        var assemblies = Assemblies(comparison);
        var where = assemblies.Count > 0 ? $" in {Wording.List(assemblies)}" : "";
        return $"{about}{Numbers.Rounded(comparison.Length)} lines{where}; "
            + $"{Numbers.Percent(comparison.ExecutedShare)} ran in either profile";
    }
}

using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>The figures under the answer of <c>compare</c>: the bounds, and what they rest on.</summary>
internal static class ComparisonFacts
{
    /// <summary>The two models side by side, for a comparison that has both.</summary>
    public static Listing Models(Comparison comparison)
    {
        List<string[]> rows =
        [
            [
                "By reach",
                Numbers.Bound(comparison.ReachScaleFactor),
                Numbers.BoundOrDash(comparison.ReachRescaledBound.Value),
                ComparisonWording.TrialByReach,
            ],
            [
                "By executions",
                Numbers.Bound(comparison.ScaleFactor),
                Numbers.BoundOrDash(comparison.RescaledBound.Value),
                ComparisonWording.TrialByExecutions,
            ],
        ];
        Column[] columns =
        [
            Column.Text("Model"),
            Column.Number("Scale factor"),
            Column.Number("Field bound"),
            Column.Text("Assumes that"),
        ];
        return new Listing("Two ways to count the evidence", columns, rows);
    }

    public static Facts Of(Comparison comparison)
    {
        List<(string Name, string Value)> facts = [];
        if (comparison.Options.Faults is double faults)
        {
            var noun = faults == 1 ? "fault" : "faults";
            var choice = comparison.ReachScaleFactor.Value is null ? "" : ", the larger of the two";
            var basis = $"for {Numbers.Given(faults)} {noun} fixed as found";
            facts.Add(("Bound under test", $"{Numbers.Bound(comparison.TestBound)} per demand, {basis}"));
            facts.Add(
                (
                    "Bound in the field",
                    $"{Numbers.BoundOrDash(comparison.RescaledBoundBy(model: null))} per demand{choice}"
                )
            );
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

        if (comparison.MixedBound.Value > 2 * comparison.ConfidenceBound.Value)
        {
            var mixed = Numbers.Bound(comparison.MixedBound);
            facts.Add(("Between the models", $"{mixed}, if a fault needs both a rare demand and many executions"));
        }

        if (comparison.Test.Demands is long inTest && comparison.Field.Demands is long inField)
        {
            facts.Add(("Demands", $"{Numbers.Count(inTest)} in test, {Numbers.Count(inField)} in the field"));
        }

        if (comparison.ReachScaleFactor.Value is not null)
        {
            facts.Add(("Field's reach", FieldReach(comparison.Field)));
        }

        var assumed = CarriedUseView.Describe(comparison);
        facts.Add((assumed is null ? "Field's code" : "Upcoming code", comparison.Matching.Describe()));
        if (assumed is not null)
        {
            facts.Add((CarriedUseView.Name, assumed));
        }

        facts.Add(("Scope", Scope(comparison)));
        return new Facts(facts);
    }

    /// <summary>The names of the assemblies in scope. A table of segments names none.</summary>
    public static List<string> Assemblies(Comparison comparison)
    {
        var names = comparison
            .Segments.Where(row => !row.Segment.IsLeftOut)
            .Select(row => row.Segment.Assembly)
            .OfType<string>();
        return [.. names.Distinct()];
    }

    /// <summary>What a profile's reach rests on, or null if it has none.</summary>
    public static string? ReachBasis(SegmentTable profile) =>
        profile.ReachBasis switch
        {
            null => null,
            { Demands: null } => "as given",
            { IsSample: true, Demands: long followed } =>
                $"from a random sample of {Wording.Count(followed, "demand")}",
            { Demands: long followed } => $"from {Wording.Count(followed, "demand")}",
        };

    private static string FieldReach(SegmentTable field) =>
        field.HasReach
            ? ReachBasis(field)!
            : "not recorded, so each execution is taken to be in another demand, which errs high";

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

using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>The figures under the answer of <c>compare</c>: the bounds, and what they rest on.</summary>
internal static class ComparisonFacts
{
    /// <summary>The two models side by side, for a comparison that has both.</summary>
    public static Listing Models(Comparison comparison, double? faults)
    {
        List<string[]> rows =
        [
            [
                "By reach",
                Numbers.Bound(comparison.ReachScaleFactor),
                Numbers.BoundOrDash(GrowthBoundOf(comparison, faults, comparison.ReachScaleFactor.Value)),
                ComparisonWording.TrialByReach,
            ],
            [
                "By executions",
                Numbers.Bound(comparison.ScaleFactor),
                Numbers.BoundOrDash(GrowthBoundOf(comparison, faults, comparison.ScaleFactor)),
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

    /// <param name="comparison">The result.</param>
    /// <param name="faults">The number of faults to give the growth bounds for, or null for none.</param>
    public static Facts Of(Comparison comparison, double? faults)
    {
        List<(string Name, string Value)> facts = [];
        if (faults is not null)
        {
            string Scaled(double factor) => Numbers.BoundOrDash(GrowthBoundOf(comparison, faults, factor));

            var larger = Math.Max(comparison.ScaleFactor, comparison.ReachScaleFactor.Value ?? 0);
            var choice = comparison.ReachScaleFactor.Value is null ? "" : ", the larger of the two";
            var (basis, each) = comparison.Options.Faults is null
                ? ("for each fault. Give --faults N for the whole.", " for each fault")
                : ($"for {Numbers.WithNoun(Numbers.Given(faults.Value), "fault")} fixed as found", "");
            facts.Add(("Bound under test", $"{Scaled(1)} per demand, {basis}"));
            facts.Add(("Bound in the field", $"{Scaled(larger)} per demand{each}{choice}"));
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

    /// <summary>The names under which a profile counts requests. They look like assemblies, but hold no code.</summary>
    public static IEnumerable<string> RequestCounters(SegmentTable profile) =>
        (profile.Recording?.Assemblies ?? [])
            .Where(build => build.Map.CountsRequests())
            .Select(build => build.Map.Name);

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

    /// <summary>S · N/(eT), or null if one of the three is not known. Bishop (2002), eq. 7.</summary>
    private static double? GrowthBoundOf(Comparison comparison, double? faults, double? scaleFactor) =>
        faults is null || scaleFactor is null || comparison.Test.Demands is not long tests
            ? null
            : GrowthBound.FailureProbability(faults.Value, tests, scaleFactor.Value);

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
        var assemblies = Assemblies(comparison)
            .Except(RequestCounters(comparison.Field))
            .Except(RequestCounters(comparison.Test))
            .ToList();
        var where = assemblies.Count > 0 ? $" in {Wording.List(assemblies)}" : "";
        return $"{about}{Numbers.WithNoun(Numbers.Rounded(comparison.Length), "line")}{where}; "
            + $"{Numbers.Percent(comparison.ExecutedShare)} ran in either profile";
    }
}

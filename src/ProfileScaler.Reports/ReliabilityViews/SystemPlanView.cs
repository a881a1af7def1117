using System.Globalization;
using System.Text.Json;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// Shows the result of <c>plan system</c>: how to divide tests among a system's components. The best plan has the
/// largest Nmin, which is the fewest tests of any cutset. The other plans, and g, H and N0, are defined in
/// "Test plans for a system" in docs/reference/bounds.md.
/// </summary>
/// <param name="plans">The result.</param>
/// <param name="components">The components' names, in the order that the plans use.</param>
/// <param name="options">What the plans took into account.</param>
/// <param name="target">The bound that the user asked for, or null if they gave a budget.</param>
internal sealed class SystemPlanView(
    SystemPlans plans,
    ImmutableArray<string> components,
    SystemPlanOptions options,
    double? target
) : IResultView
{
    private const int MostComponentsListed = 20;
    private const int MostUntestedNamed = 5;

    private const string Assumptions =
        "Assumes that the structure is right and complete, that each component is tested on independent demands "
        + "from the system's operational profile, and that no test fails.";

    public IEnumerable<string> Warnings
    {
        get
        {
            if (!plans.Untested.IsEmpty)
            {
                yield return UntestedWarning();
            }

            if (plans.Best.NMin == 0)
            {
                yield return "The plan leaves a cutset with no test, so it supports no claim. Raise the budget.";
            }
        }
    }

    private IEnumerable<AlternativePlan> AllPlans =>
        plans.Alternatives.Prepend(new AlternativePlan(SystemPlanKind.Best, plans.Best));

    /// <summary>The tests of all components together, as a decimal because a long could overflow.</summary>
    public static decimal TotalTests(SystemPlan plan) => plan.Tests.Sum(tests => (decimal)tests);

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer(), Tone.Answer);
        yield return Optimality();

        var toTest = components.Zip(plans.Best.Tests, (name, tests) => (Name: name, Tests: tests));
        var tested = toTest.Where(entry => entry.Tests > 0).OrderByDescending(entry => entry.Tests).ToList();
        if (tested.Count > 0)
        {
            yield return Listing.Top(
                "Tests to run",
                [Column.Text("Component"), Column.Number("Tests")],
                tested,
                MostComponentsListed,
                entry => [entry.Name, Numbers.Count(entry.Tests)]
            );
        }

        var effort = options.Costs is null ? "Tests" : "Cost";
        yield return new Listing(
            "Plans",
            [Column.Text("Plan"), Column.Number(effort), Column.Number("Nmin"), Column.Number("Bound")],
            [.. AllPlans.Select(PlanRow)]
        );
        yield return new Paragraph(Notes(listIsCutShort: tested.Count > MostComponentsListed), Tone.Aside);
        yield return new Paragraph(Assumptions, Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        var planJson = new SystemPlanJson(json, components);
        json.WriteString("answer", Answer());
        json.WriteNumber("cutsetFraction", plans.Optimum.CutsetFraction);
        json.WriteNumber("h", 1 / plans.Optimum.CutsetFraction);
        planJson.WritePlan(plans.Best);
        json.WriteNumber("gap", plans.Gap);
        json.WriteOptional("target", target);
        json.WriteNumber("confidence", options.Confidence);
        json.WriteTexts("assumptions", [Assumptions]);
        json.WriteTexts("untested", plans.Untested);
        planJson.WriteFractions(plans.Optimum);
        json.WriteObjects("plans", AllPlans, planJson.WriteNamedPlan);
    }

    private static string TotalTestsText(SystemPlan plan) =>
        TotalTests(plan).ToString("N0", CultureInfo.InvariantCulture);

    private static string NameOf(SystemPlanKind kind) =>
        kind switch
        {
            SystemPlanKind.NMinus => "N-",
            SystemPlanKind.NPlus => "N+",
            SystemPlanKind.RoundedUp => "Rounded up",
            SystemPlanKind.SinglePath => "Single path",
            _ => kind.ToString(),
        };

    private string Answer()
    {
        var best = plans.Best;
        var more = options.TestsDone is null ? "" : "more ";
        var cost = options.Costs is null ? "" : $", at a cost of {Numbers.Given(best.Cost)},";
        return $"{TotalTestsText(best)} {more}failure-free tests{cost} "
            + $"bound the probability of failure on demand by {Numbers.Bound(best.Bound)}, "
            + $"with {Numbers.Level(options.Confidence)} confidence.";
    }

    /// <summary>How good the best plan is, and how much better one might yet be.</summary>
    private Facts Optimality()
    {
        var cutsetFraction = Numbers.Floor(plans.Optimum.CutsetFraction);
        var exact = plans.Optimum.Exact;
        if (exact is not null)
        {
            cutsetFraction += $" (H = {exact.H}, N0 = {Numbers.Count(exact.N0)})";
        }

        var gap =
            plans.Gap == 0
                ? "none: no plan is better"
                : $"{Numbers.Bound(100 * plans.Gap)}%; a longer --time-limit may close it";
        var nMin = Numbers.Count(plans.Best.NMin);
        return new Facts([("Nmin", nMin), ("Cutset fraction g", cutsetFraction), ("Gap", gap)]);
    }

    private string[] PlanRow(AlternativePlan alternative)
    {
        var name = NameOf(alternative.Kind);
        var plan = alternative.Plan;
        if (plan is null)
        {
            return [name, Numbers.Dash, Numbers.Dash, Numbers.Dash];
        }

        var effort = options.Costs is null ? TotalTestsText(plan) : Numbers.Given(plan.Cost);
        return [name, effort, Numbers.Count(plan.NMin), Numbers.Bound(plan.Bound)];
    }

    private string Notes(bool listIsCutShort)
    {
        var missingPlans = plans.Alternatives.Where(alternative => alternative.Plan is null);
        var notes = missingPlans.Select(alternative => alternative.Reason!).Distinct().ToList();
        notes.Add("An optimal plan can leave components untested; other requirements may still call for their tests.");
        if (listIsCutShort)
        {
            notes.Add("--json lists every component.");
        }

        return string.Join(' ', notes);
    }

    private string UntestedWarning()
    {
        var names = string.Join(", ", plans.Untested.Take(MostUntestedNamed));
        if (plans.Untested.Length > MostUntestedNamed)
        {
            names += ", ...";
        }

        return $"The plan leaves {plans.Untested.Length} of {components.Length} components untested ({names}). "
            + "The bound allows for that, but says nothing about them.";
    }
}

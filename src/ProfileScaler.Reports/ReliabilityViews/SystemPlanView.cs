using System.Text.Json;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

internal sealed class SystemPlanView(
    SystemPlans plans,
    ImmutableArray<string> components,
    SystemPlanOptions options,
    double? target
) : IResultView
{
    private const int MostComponents = 20;
    private const int MostNamed = 5;

    private const string Assumptions =
        "Assumes that the structure is right and complete, that each component is tested on independent demands from the system's operational profile, and that no test fails.";

    public IEnumerable<string> Warnings
    {
        get
        {
            if (!plans.Untested.IsEmpty)
            {
                var names =
                    string.Join(", ", plans.Untested.Take(MostNamed))
                    + (plans.Untested.Length > MostNamed ? ", ..." : "");
                yield return $"The plan leaves {plans.Untested.Length} of {components.Length} components untested ({names}). The bound allows for that, but says nothing about them.";
            }

            if (plans.Best.NMin == 0)
            {
                yield return "The plan leaves a cutset with no test, so it supports no claim. Raise the budget.";
            }
        }
    }

    public IEnumerable<Part> Summarize()
    {
        var (best, optimum) = (plans.Best, plans.Optimum);
        var cost = options.Costs is null ? "" : $", at a cost of {Numbers.Given(best.Cost)},";
        yield return new Paragraph(
            $"{Total(best)} {(options.TestsDone is null ? "" : "more ")}failure-free tests{cost} bound the probability of failure on demand by {Numbers.Bound(best.Bound)}, "
                + $"with {Numbers.Level(options.Confidence)} confidence.",
            Tone.Answer
        );
        yield return new Facts([
            ("Nmin", Numbers.Count(best.NMin)),
            (
                "Cutset fraction g",
                Numbers.Floor(optimum.CutsetFraction)
                    + (optimum.Exact is { } exact ? $" (H = {exact.H}, N0 = {Numbers.Count(exact.N0)})" : "")
            ),
            (
                "Gap",
                plans.Gap == 0
                    ? "none: no plan is better"
                    : $"{Numbers.Bound(100 * plans.Gap)}%; a longer --time-limit may close it"
            ),
        ]);
        int[] tested =
        [
            .. Enumerable
                .Range(0, components.Length)
                .Where(component => best.Tests[component] > 0)
                .OrderByDescending(component => best.Tests[component]),
        ];
        if (tested.Length > 0)
        {
            yield return Listing.Top(
                "Tests to run",
                [Column.Text("Component"), new("Tests")],
                tested,
                MostComponents,
                component => [components[component], Numbers.Count(best.Tests[component])]
            );
        }

        yield return new Listing(
            "Plans",
            [Column.Text("Plan"), new(options.Costs is null ? "Tests" : "Cost"), new("Nmin"), new("Bound")],
            [.. All.Select(Row)]
        );
        string[] notes =
        [
            .. plans.Alternatives.Where(other => other.Plan is null).Select(other => other.Reason!).Distinct(),
        ];
        var rest = tested.Length > MostComponents ? " --json lists every component." : "";
        yield return new Paragraph(
            string.Join(
                ' ',
                [
                    .. notes,
                    $"An optimal plan can leave components untested; other requirements may still call for their tests.{rest}",
                ]
            ),
            Tone.Aside
        );
        yield return new Paragraph(Assumptions, Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("answer", Summarize().OfType<Paragraph>().First().Text);
        var (optimum, exact) = (plans.Optimum, plans.Optimum.Exact);
        json.WriteNumber("cutsetFraction", optimum.CutsetFraction);
        json.WriteNumber("h", 1 / optimum.CutsetFraction);
        WritePlan(json, plans.Best);
        json.WriteNumber("gap", plans.Gap);
        json.WriteOptional("target", target);
        json.WriteNumber("confidence", options.Confidence);
        json.WriteTexts("assumptions", [Assumptions]);
        json.WriteTexts("warnings", Warnings);
        json.WriteTexts("untested", plans.Untested);
        WriteByComponent(json, "fractions", optimum.Fractions, json.WriteNumber);
        json.WriteOptional("n0", exact?.N0);
        json.WriteString("exactH", exact?.H);
        json.WriteString("exactCutsetFraction", exact?.CutsetFraction);
        if (exact is null)
        {
            json.WriteNull("exactFractions");
            json.WriteString("reason", "The optimal fractions could not be verified as exact ratios.");
        }
        else
        {
            WriteByComponent(json, "exactFractions", exact.Fractions, json.WriteString);
        }

        json.WriteObjects("plans", All, other =>
        {
            json.WriteString("name", JsonNamingPolicy.CamelCase.ConvertName(other.Kind.ToString()));
            if (other.Plan is { } plan)
            {
                WritePlan(json, plan);
            }
            else
            {
                Array.ForEach(["nMin", "bound", "totalTests", "cost", "tests"], json.WriteNull);
                json.WriteString("reason", other.Reason);
            }
        });
    }

    private IEnumerable<AlternativePlan> All => plans.Alternatives.Prepend(new(SystemPlanKind.Best, plans.Best));

    private static decimal TotalTests(SystemPlan plan) => plan.Tests.Sum(tests => (decimal)tests);

    private static string Total(SystemPlan plan) =>
        TotalTests(plan).ToString("N0", System.Globalization.CultureInfo.InvariantCulture);

    private string[] Row(AlternativePlan other)
    {
        var name = other.Kind switch
        {
            SystemPlanKind.NMinus => "N-",
            SystemPlanKind.NPlus => "N+",
            SystemPlanKind.RoundedUp => "Rounded up",
            SystemPlanKind.SinglePath => "Single path",
            var kind => kind.ToString(),
        };
        return other.Plan is { } plan
            ?
            [
                name,
                options.Costs is null ? Total(plan) : Numbers.Given(plan.Cost),
                Numbers.Count(plan.NMin),
                Numbers.Bound(plan.Bound),
            ]
            : [name, "-", "-", "-"];
    }

    private void WritePlan(Utf8JsonWriter json, SystemPlan plan)
    {
        json.WriteNumber("nMin", plan.NMin);
        json.WriteNumber("bound", plan.Bound);
        json.WriteNumber("totalTests", TotalTests(plan));
        json.WriteNumber("cost", plan.Cost);
        WriteByComponent(json, "tests", plan.Tests, json.WriteNumber);
    }

    private void WriteByComponent<T>(Utf8JsonWriter json, string key, ImmutableArray<T> values, Action<string, T> write)
    {
        json.WriteStartObject(key);
        foreach (var (name, value) in components.Zip(values))
        {
            write(name, value);
        }

        json.WriteEndObject();
    }
}

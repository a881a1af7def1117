using System.Text.Json;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// Writes the plans and fractions in the JSON of <c>plan system</c>. See "Test plans for a system" in
/// docs/reference/bounds.md.
/// </summary>
/// <param name="json">A writer with an open object.</param>
/// <param name="components">The components' names, in the order that the plans use.</param>
internal sealed class SystemPlanJson(Utf8JsonWriter json, ImmutableArray<string> components)
{
    /// <summary>The keys that <see cref="WritePlan"/> writes, which are null for a plan that was not made.</summary>
    private static readonly string[] PlanKeys = ["nMin", "bound", "totalTests", "cost", "tests"];

    public void WritePlan(SystemPlan plan)
    {
        json.WriteNumber("nMin", plan.NMin);
        json.WriteNumber("bound", plan.Bound);
        json.WriteNumber("totalTests", SystemPlanView.TotalTests(plan));
        json.WriteNumber("cost", plan.Cost);
        WriteByComponent("tests", plan.Tests, json.WriteNumber);
    }

    /// <summary>Writes a plan's name, and then its figures or the reason why it has none.</summary>
    public void WriteNamedPlan(AlternativePlan alternative)
    {
        json.WriteString("name", JsonNamingPolicy.CamelCase.ConvertName(alternative.Kind.ToString()));
        if (alternative.Plan is not null)
        {
            WritePlan(alternative.Plan);
            return;
        }

        foreach (var key in PlanKeys)
        {
            json.WriteNull(key);
        }

        json.WriteString("reason", alternative.Reason);
    }

    /// <summary>Writes each component's optimal share of the tests, as a number and if possible as a ratio.</summary>
    public void WriteFractions(LinearOptimum optimum)
    {
        WriteByComponent("fractions", optimum.Fractions, json.WriteNumber);
        var exact = optimum.Exact;
        if (exact is null)
        {
            json.WriteNull("n0");
            json.WriteNull("exactH");
            json.WriteNull("exactCutsetFraction");
            json.WriteNull("exactFractions");
            json.WriteString("reason", "The optimal fractions could not be verified as exact ratios.");
            return;
        }

        json.WriteNumber("n0", exact.N0);
        json.WriteString("exactH", exact.H);
        json.WriteString("exactCutsetFraction", exact.CutsetFraction);
        WriteByComponent("exactFractions", exact.Fractions, json.WriteString);
    }

    private void WriteByComponent<T>(string key, ImmutableArray<T> values, Action<string, T> writeProperty)
    {
        json.WriteStartObject(key);
        foreach (var (name, value) in components.Zip(values))
        {
            writeProperty(name, value);
        }

        json.WriteEndObject();
    }
}

using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>Shows the result of <c>bound time</c>. See "Continuous time" in docs/reference/bounds.md.</summary>
internal static class TimeBoundView
{
    private const string Assumptions =
        "It assumes failure-free tests, and that each component fails at a constant rate, "
        + "the same in test as in operation.";

    /// <summary>The bound on the failure rate, from a table of each component's test time and usage.</summary>
    public static FormulaView Of(Table table, double confidence)
    {
        var components = ReadComponents(table);
        var rate = ContinuousTime.FailureRate(components, confidence);

        // The bound is set by the component that is used most for the time that it was tested.
        var worstIndex = components.Index().MaxBy(entry => entry.Item.UsageOverTime).Index;
        var worstName = table.Rows[worstIndex].Text("component");

        var view = new FormulaView(Answer(rate, confidence), confidence, Assumptions);
        view.Entries.Add(Entry.Bound("failureRate", label: null, rate));
        view.Entries.Add(Entry.Name("worstComponent", "Worst component", worstName));
        return view;
    }

    /// <summary>
    /// Usages need not sum to 1, since a system may be idle. But they fall short too if a row is missing.
    /// </summary>
    public static IEnumerable<string> Warnings(Table table)
    {
        const double RoundingTolerance = 1e-6;
        var usage = table.Rows.Sum(row => row.Number("usage"));
        if (usage < 1 - RoundingTolerance)
        {
            yield return $"The usages in {table.Path} sum to {Numbers.Floor(usage)}, "
                + "so the bound holds only if nothing runs for the rest of the time. "
                + "Add any missing component, with a time of 0 if it is untested.";
        }
    }

    private static List<TimedComponent> ReadComponents(Table table)
    {
        table.RequireUnique("component");
        var components = table.Rows.Select(row => new TimedComponent(row.Number("time"), row.Number("usage"))).ToList();
        if (components.TrueForAll(component => component.Usage == 0))
        {
            var last = table.Rows[^1];
            throw last.Error(
                "every usage is 0, so nothing runs. Give each component's share of the time in operation."
            );
        }

        return components;
    }

    private static string Answer(Figure rate, double confidence)
    {
        var atLevel = $"At {Numbers.Level(confidence)} confidence";
        return rate.Value is double bound
            ? $"{atLevel}, the failure rate is at most {Numbers.Bound(bound)} per unit of test time."
            : $"{atLevel}, nothing can be claimed. {rate.Reason}";
    }
}

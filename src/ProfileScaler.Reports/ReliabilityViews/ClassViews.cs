using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>The results for demand classes, and for components that run in continuous time.</summary>
internal static class ClassViews
{
    private const int MostListed = 30;
    private const string Assumptions =
        "It assumes failure-free, independent tests, drawn within each class as in operation, and classes that cover every demand once.";

    public static FormulaView Bound(ClassTable table, double confidence, double? uncertainty)
    {
        var given = new ClassAssessment(table.Classes, confidence);
        var raised = uncertainty is { } shift
            ? new ClassAssessment(Array.ConvertAll(table.Classes, entry => entry.Raised(shift)), confidence)
            : null;
        var doubt = raised is null
            ? ""
            : $" If a class's probability can be {Numbers.Given(uncertainty!.Value)} higher, it is at most {Numbers.Bound(raised.Exact)}.";
        var view = new FormulaView(BlackBoxViews.Claim(given.Exact, confidence) + doubt, confidence, Assumptions);
        view.Entries.AddRange(
            Entry.Bound("exact", "Exact", given.Exact),
            Entry.Bound("binFilling", "Bin filling", given.BinFilling),
            Entry.Bound("singleBin", "Single bin", given.SingleBin),
            Entry.Bound("approximationError", "Its error, at most", given.ApproximationError) with
            {
                Text = given.ApproximationError.Value is { } error ? Numbers.Percent(error) : "unbounded",
            },
            Entry.Floor("lowerEstimate", "Lower estimate", given.LowerEstimate),
            Entry.Name("worstClass", "Worst class", table.Name(given.WorstClass)),
            Entry.Bound("scaleFactor", "Scale factor", given.ScaleFactor),
            Entry.Floor("relevantTests", "Relevant tests", given.RelevantTests) with
            {
                Text = $"{Numbers.Floor(given.RelevantTests)} of {Numbers.Rounded(given.Tests)}",
            }
        );
        if (raised is not null)
        {
            view.Entries.AddRange(
                Entry.Bound("uncertainExact", null, raised.Exact),
                Entry.Bound("uncertainSingleBin", "Single bin, if uncertain", raised.SingleBin),
                Entry.Name("uncertainWorstClass", "Worst class then", table.Name(raised.WorstClass)),
                Entry.Count("padding", "Tests to add to each class", given.PaddingFor(uncertainty!.Value))
            );
        }

        return view;
    }

    public static FormulaView Plan(ClassTable table, ClassPlan plan)
    {
        var rows = table
            .Classes.Select(
                (entry, index) =>
                    (Name: table.Name(index), Tests: plan.TestsFor(entry.Probability), Done: (long)entry.Tests)
            )
            .Select(row =>
                (
                    row.Name,
                    row.Tests,
                    row.Done,
                    More: Math.Max(0, row.Tests - row.Done),
                    Tolerated: plan.ToleratedProbability(Math.Max(row.Tests, row.Done))
                )
            )
            .ToList();
        var (tests, more) =
            rows.Sum(row => (double)row.Tests) <= TestCount.Most
                ? (rows.Sum(row => row.Tests), rows.Sum(row => row.More))
                : throw TestCount.TooMany();
        var left = more < tests ? $", of which {Numbers.Count(more)} are still to do" : "";
        var view = new FormulaView(
            $"A bound of {Numbers.Given(plan.Target)} at {Numbers.Level(plan.Confidence)} confidence takes {Wording.Count(tests, "failure-free test")}{left}.",
            plan.Confidence,
            Assumptions
        )
        {
            MoreJson = json => json.WriteObjects("classes", rows, row =>
                {
                    json.WriteString("class", row.Name);
                    json.WriteNumber("tests", row.Tests);
                    json.WriteNumber("additionalTests", row.More);
                    json.WriteNumber("toleratedProbability", row.Tolerated);
                }),
        };
        view.Entries.AddRange(
            Entry.Count("tests", null, tests),
            Entry.Count("additionalTests", null, more),
            Entry.Bound("target", null, plan.Target)
        );
        view.Details.Add(
            Listing.Top(
                "Tests for each class",
                [Column.Text("Class"), new("Tests"), new("Still to do"), new("Holds up to p =")],
                rows,
                MostListed,
                row => [row.Name, Numbers.Count(row.Tests), Numbers.Count(row.More), Numbers.Floor(row.Tolerated)]
            )
        );
        return view;
    }

    public static FormulaView Time(Table table, double confidence)
    {
        table.RequireUnique("component");
        var components = table.Rows.Select(row => new TimedComponent(row.Number("time"), row.Number("usage"))).ToList();
        if (components.TrueForAll(component => component.Usage == 0))
        {
            throw table
                .Rows[^1]
                .Error("every usage is 0, so nothing runs. Give each component's share of the time in operation.");
        }

        var rate = ContinuousTime.FailureRate(components, confidence);
        var view = new FormulaView(
            rate.Value is { } bound
                ? $"At {Numbers.Level(confidence)} confidence, the failure rate is at most {Numbers.Bound(bound)} per unit of test time."
                : $"At {Numbers.Level(confidence)} confidence, nothing can be claimed. {rate.Reason}",
            confidence,
            "It assumes failure-free tests, and that each component fails at a constant rate, the same in test as in operation."
        );
        view.Entries.AddRange(
            Entry.Bound("failureRate", null, rate),
            Entry.Name(
                "worstComponent",
                "Worst component",
                table.Rows[components.Index().MaxBy(entry => entry.Item.UsageOverTime).Index].Text("component")
            )
        );
        return view;
    }
}

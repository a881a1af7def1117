using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>Shows the result of <c>plan classes</c>. Each figure is defined in docs/reference/bounds.md.</summary>
internal static class ClassPlanView
{
    private const int MostClassesListed = 30;

    /// <summary>The tests that each demand class needs for the plan's target, and how many are still to do.</summary>
    public static FormulaView Of(ClassTable table, ClassPlan plan)
    {
        if (table.UnlistedProbability >= plan.Target)
        {
            throw new BadInputException(
                $"The probabilities in {table.Table.Path} sum to {Numbers.Rounded(table.UnlistedProbability)} less "
                    + "than 1. That share of use is untested, so no tests of these classes can reach the target. "
                    + "Add the missing class, or give more digits."
            );
        }

        var classes = PlanEachClass(table, plan with { UnlistedProbability = table.UnlistedProbability });

        // The total is checked as a double, because a sum of longs could overflow.
        var approximateTotal = classes.Sum(planned => (double)planned.Tests);
        if (approximateTotal > TestCount.Most)
        {
            throw TestCount.TooMany();
        }

        var tests = classes.Sum(planned => planned.Tests);
        var stillToDo = classes.Sum(planned => planned.StillToDo);
        var view = new FormulaView(Answer(plan, tests, stillToDo), plan.Confidence, ClassViews.Assumptions)
        {
            MoreJson = json => WriteClasses(json, classes),
        };
        view.Entries.Add(Entry.Count("tests", label: null, tests));
        view.Entries.Add(Entry.Count("additionalTests", label: null, stillToDo));
        view.Entries.Add(Entry.Bound("target", label: null, plan.Target));
        view.Details.Add(ClassesTable(classes));
        return view;
    }

    private static List<PlannedClass> PlanEachClass(ClassTable table, ClassPlan plan)
    {
        List<PlannedClass> classes = [];
        foreach (var (index, demandClass) in table.Classes.Index())
        {
            var name = table.Name(index);
            var planOfClass = plan with { Uncertainty = table.UncertaintyOf(index, plan.Uncertainty) };
            var needed = planOfClass.TestsFor(demandClass.Probability);
            var done = (long)demandClass.Tests;
            var stillToDo = Math.Max(0, needed - done);
            var testsAfterPlan = Math.Max(needed, done);
            classes.Add(new PlannedClass(name, needed, stillToDo, plan.ToleratedProbability(testsAfterPlan)));
        }

        return classes;
    }

    private static string Answer(ClassPlan plan, long tests, long stillToDo)
    {
        var remainder = stillToDo < tests ? $", of which {Numbers.Count(stillToDo)} are still to do" : "";
        return $"A bound of {Numbers.Given(plan.Target)} at {Numbers.Level(plan.Confidence)} confidence "
            + $"takes {Wording.Count(tests, "failure-free test")}{remainder}.";
    }

    private static Listing ClassesTable(List<PlannedClass> classes)
    {
        Column[] columns =
        [
            Column.Text("Class"),
            Column.Number("Tests"),
            Column.Number("Still to do"),
            Column.Number("Holds up to p ="),
        ];
        return Listing.Top("Tests for each class", columns, classes, MostClassesListed, ClassRow);
    }

    private static string[] ClassRow(PlannedClass planned) =>
        [
            planned.Name,
            Numbers.Count(planned.Tests),
            Numbers.Count(planned.StillToDo),
            Numbers.Floor(planned.ToleratedProbability),
        ];

    private static void WriteClasses(Utf8JsonWriter json, List<PlannedClass> classes) =>
        json.WriteObjects("classes", classes, planned =>
        {
            json.WriteString("class", planned.Name);
            json.WriteNumber("tests", planned.Tests);
            json.WriteNumber("additionalTests", planned.StillToDo);
            json.WriteNumber("toleratedProbability", planned.ToleratedProbability);
        });

    /// <summary>One class's part in the plan.</summary>
    /// <param name="Name">Its name in the table.</param>
    /// <param name="Tests">The tests that it needs in all.</param>
    /// <param name="StillToDo">Those of them that are not done yet.</param>
    /// <param name="ToleratedProbability">How likely it can be in operation with the target still holding.</param>
    private sealed record PlannedClass(string Name, long Tests, long StillToDo, double ToleratedProbability);
}

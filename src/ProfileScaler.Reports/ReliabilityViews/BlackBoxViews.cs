using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>The results that need only a number of tests.</summary>
internal static class BlackBoxViews
{
    public const string Assumptions =
        "It assumes independent tests drawn from the operational profile, and that every failure is detected.";

    public static string Claim(double bound, double confidence) =>
        $"At {Numbers.Level(confidence)} confidence, the probability of failure on demand is at most {Numbers.Bound(bound)}.";

    public static FormulaView Bound(long tests, long failures, double confidence)
    {
        var bound = BlackBox.Bound(tests, failures, confidence);
        var view = new FormulaView(Claim(bound, confidence), confidence, Assumptions);
        view.Entries.AddRange(
            Entry.Bound("bound", failures == 0 ? "Exact" : "Clopper-Pearson", bound),
            Entry.Count("tests", "Tests", tests),
            Entry.Count("failures", "Failures", failures)
        );
        view.Entries.InsertRange(
            1,
            failures == 0
                ? [Entry.Bound("conservativeBound", "Conservative", BlackBox.ConservativeBound(tests, confidence))]
                : []
        );
        return view;
    }

    public static FormulaView Plan(double target, long failures, double confidence)
    {
        var tests = BlackBox.TestsFor(target, failures, confidence);
        var outcome = failures == 0 ? "no failure" : $"at most {Wording.Count(failures, "failure")}";
        var view = new FormulaView(
            $"A bound of {Numbers.Given(target)} at {Numbers.Level(confidence)} confidence takes {Wording.Count(tests, "test")} with {outcome}.",
            confidence,
            Assumptions
        );
        view.Entries.AddRange(
            Entry.Count("tests", null, tests),
            Entry.Bound("target", null, target),
            Entry.Count("failures", null, failures)
        );
        view.Entries.AddRange(
            failures == 0
                ?
                [
                    Entry.Count(
                        "conservativeTests",
                        "By the conservative form",
                        BlackBox.ConservativeTestsFor(target, confidence)
                    ),
                ]
                : []
        );
        return view;
    }

    public static FormulaView Growth(double faults, long tests)
    {
        var bound = GrowthBound.FailureProbability(faults, tests);
        return Growth(
            $"After {Wording.Count(tests, "test")}, the expected probability of failure per demand is below {Numbers.Bound(bound)}.",
            Entry.Bound("bound", null, bound)
        );
    }

    public static FormulaView Growth(double faults, double time)
    {
        var mean = GrowthBound.MeanTimeToFailure(faults, time);
        return Growth(
            $"After a time of {Numbers.Given(time)}, the mean time to failure is above {Numbers.Floor(mean)}, in the same unit.",
            Entry.Bound("bound", "Failure rate", 1 / mean),
            Entry.Floor("meanTimeToFailure", null, mean)
        );
    }

    private static FormulaView Growth(string answer, params Entry[] entries)
    {
        var view = new FormulaView(
            answer,
            null,
            "This bounds an expected value, and has no confidence level. It assumes the stated number of faults, each fixed as it is found without adding another, and a steady profile."
        );
        view.Entries.AddRange(entries);
        return view;
    }
}

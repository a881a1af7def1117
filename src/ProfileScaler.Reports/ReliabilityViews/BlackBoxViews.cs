using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// Shows the results that treat the program as a black box, and so need only an amount of testing. See
/// docs/reference/bounds.md.
/// </summary>
internal static class BlackBoxViews
{
    public const string Assumptions =
        "It assumes independent tests drawn from the operational profile, and that every failure is detected.";

    private const string GrowthAssumptions =
        "This bounds an expected value, and has no confidence level. It assumes the stated number of faults, "
        + "each fixed as it is found without adding another, and a steady profile.";

    /// <summary>The sentence that states a confidence bound.</summary>
    public static string Claim(double bound, double confidence) =>
        $"At {Numbers.Level(confidence)} confidence, "
        + $"the probability of failure on demand is at most {Numbers.Bound(bound)}.";

    /// <summary>The result of <c>bound tests</c>: the confidence bound that some tests support.</summary>
    public static FormulaView Bound(long tests, long failures, double confidence, bool twoSided = false)
    {
        var bound = BlackBox.Bound(tests, failures, confidence);
        var view = new FormulaView(Claim(bound, confidence), confidence, Assumptions);
        var method = failures == 0 ? "Exact" : "Clopper-Pearson";
        view.Entries.Add(Entry.Bound("bound", method, bound));
        if (failures == 0)
        {
            var conservativeBound = BlackBox.ConservativeBound(tests, confidence);
            view.Entries.Add(Entry.Bound("conservativeBound", "Conservative", conservativeBound));
        }

        if (twoSided)
        {
            view.Entries.AddRange(Entry.Interval(TwoSidedInterval.Confidence(tests, failures, confidence), confidence));
        }

        view.Entries.Add(Entry.Count("tests", "Tests", tests));
        view.Entries.Add(Entry.Count("failures", "Failures", failures));
        return view;
    }

    /// <summary>The result of <c>plan tests</c>: the number of tests that a target bound takes.</summary>
    public static FormulaView Plan(double target, long failures, double confidence)
    {
        var tests = BlackBox.TestsFor(target, failures, confidence);
        var outcome = failures == 0 ? "no failure" : $"at most {Wording.Count(failures, "failure")}";
        var answer =
            $"A bound of {Numbers.Given(target)} at {Numbers.Level(confidence)} confidence "
            + $"takes {Wording.Count(tests, "test")} with {outcome}.";
        var view = new FormulaView(answer, confidence, Assumptions);
        view.Entries.Add(Entry.Count("tests", label: null, tests));
        view.Entries.Add(Entry.Bound("target", label: null, target));
        view.Entries.Add(Entry.Count("failures", label: null, failures));
        if (failures == 0)
        {
            var conservativeTests = BlackBox.ConservativeTestsFor(target, confidence);
            view.Entries.Add(Entry.Count("conservativeTests", "By the conservative form", conservativeTests));
        }

        return view;
    }

    /// <summary>The result of <c>bound growth</c> after a number of tests.</summary>
    public static FormulaView Growth(double faults, long tests)
    {
        var bound = GrowthBound.FailureProbability(faults, tests);
        var answer =
            $"After {Wording.Count(tests, "test")}, "
            + $"the expected probability of failure per demand is below {Numbers.Bound(bound)}.";
        var view = new FormulaView(answer, Confidence: null, GrowthAssumptions);
        view.Entries.Add(Entry.Bound("bound", label: null, bound));
        return view;
    }

    /// <summary>The result of <c>bound growth</c> after a time under test.</summary>
    public static FormulaView Growth(double faults, double time)
    {
        var meanTime = GrowthBound.MeanTimeToFailure(faults, time);
        var answer =
            $"After a time of {Numbers.Given(time)}, "
            + $"the mean time to failure is above {Numbers.Floor(meanTime)}, in the same unit.";
        var view = new FormulaView(answer, Confidence: null, GrowthAssumptions);
        view.Entries.Add(Entry.Bound("bound", "Failure rate", 1 / meanTime));
        view.Entries.Add(Entry.Floor("meanTimeToFailure", label: null, meanTime));
        return view;
    }
}

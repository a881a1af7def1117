using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>
/// Shows the result of <c>plan rollout</c>: what the tests so far say about failures in the runs to come. See
/// "Rollouts" in docs/reference/bounds.md.
/// </summary>
internal static class RolloutView
{
    private const int MostPhasesListed = 20;

    public static FormulaView Of(Rollout rollout, RolloutQuestion asked, Action<string> warn)
    {
        var chanceOfFailure = rollout.ChanceOfFailure(asked.Runs);
        var phases = Phases(rollout, asked, chanceOfFailure);
        var expectedFailures = asked.Runs * rollout.Mean;
        var answer =
            $"The chance of a failure in {Wording.Count(asked.Runs, "run")} "
            + $"is {Numbers.PercentBound(chanceOfFailure)}, and {Numbers.Bound(expectedFailures)} are to be expected.";

        var assumptions =
            $"These are Bayesian probabilities. They assume {PriorView.Name(rollout.Prior)}, "
            + "and independent runs that are like the tests.";

        var view = new FormulaView(answer, asked.Confidence, assumptions)
        {
            MoreJson = json => WritePhases(json, phases),
        };
        view.Entries.Add(Entry.Bound("failureProbability", label: null, chanceOfFailure));
        view.Entries.Add(Entry.Bound("expectedFailures", label: null, expectedFailures));
        view.Entries.AddRange(PriorView.Entries(rollout, asked, warn));
        view.Entries.AddRange(PosteriorEntries(rollout, asked.Confidence));
        if (asked.TwoSided)
        {
            var interval = TwoSidedInterval.Credible(rollout, asked.Confidence);
            view.Entries.AddRange(Entry.Interval(interval, asked.Confidence));
        }

        view.Entries.AddRange(OptionalEntries(rollout, asked));
        if (asked.AsksForPhases)
        {
            view.Details.AddRange(Schedule(phases, chanceOfFailure));
        }

        return view;
    }

    private static ImmutableArray<RolloutPhase> Phases(Rollout rollout, RolloutQuestion asked, double chanceOfFailure)
    {
        if (asked.AsksForPhases)
        {
            return new RolloutSchedule(rollout, asked.Risk, asked.Multiple).Phases(asked.Runs);
        }

        // With no rule for phases, all the runs make one phase.
        return [new RolloutPhase(asked.Runs, asked.Runs, chanceOfFailure, chanceOfFailure)];
    }

    /// <summary>Describes the distribution of the failure probability after the tests.</summary>
    private static Entry[] PosteriorEntries(Rollout rollout, double confidence)
    {
        // A decimal holds the largest count exactly, even with a fraction added.
        var alpha = rollout.Failures + (decimal)rollout.Prior.Alpha;
        var beta = rollout.Tests - rollout.Failures + (decimal)rollout.Prior.Beta;
        var credibleBound = rollout.CredibleBound(confidence);
        return
        [
            .. PriorView.Parameters("posterior", "Posterior", alpha, beta),
            Entry.Bound("posteriorMean", "Mean failure probability", rollout.Mean),
            Entry.Bound("credibleBound", $"Its bound at {Numbers.Level(confidence)}", credibleBound),
        ];
    }

    /// <summary>Answers the optional questions. The chance of a good outcome is rounded down.</summary>
    private static IEnumerable<Entry> OptionalEntries(Rollout rollout, RolloutQuestion asked)
    {
        if (asked.Target is double target)
        {
            var label = $"Chance that it is at most {Numbers.Given(target)}";
            yield return ChanceShortOfOne("targetProbability", label, rollout.ProbabilityAtMost(target));
        }

        if (asked is { Above: double lower, Target: double upper })
        {
            var label = $"Chance that it is from {Numbers.Given(lower)} to {Numbers.Given(upper)}";
            var chance = rollout.ProbabilityAtMost(upper) - rollout.ProbabilityAtMost(lower);
            yield return ChanceShortOfOne("intervalProbability", label, Math.Max(0, chance));
        }

        if (asked.FewerThan is long failures)
        {
            var label = $"Chance of fewer than {Wording.Count(failures, "failure")}";
            var chance = rollout.ChanceOfFewerThan(failures, asked.Runs);
            var isCertain = failures > asked.Runs;
            const string Key = "fewerThanProbability";
            yield return isCertain ? Entry.Floor(Key, label, chance) : ChanceShortOfOne(Key, label, chance);
        }

        if (asked.Risk is double risk)
        {
            var label = $"Runs that a risk of {Numbers.Level(risk)} allows";
            yield return Entry.Count("allowedRuns", label, rollout.RunsAllowed(risk));
        }
    }

    /// <summary>
    /// A chance that is below 1, though a double may not show it, must not be printed as a certainty.
    /// </summary>
    private static Entry ChanceShortOfOne(string key, string label, double chance)
    {
        const double HighestPrinted = 0.999;
        return Entry.Floor(key, label, chance) with { Text = Numbers.Floor(Math.Min(chance, HighestPrinted)) };
    }

    private static Part[] Schedule(ImmutableArray<RolloutPhase> phases, double chanceOfFailure)
    {
        if (phases.IsEmpty)
        {
            const string Alarm = "That risk does not allow even one run, so there is no schedule. Test more first.";
            return [new Paragraph(Alarm, Tone.Alarm)];
        }

        Column[] columns =
        [
            Column.Number("Phase"),
            Column.Number("Runs"),
            Column.Number("Runs so far"),
            Column.Number("Its risk"),
            Column.Number("Risk so far"),
        ];
        var indexed = phases.Index().ToList();
        var table = Listing.Top("Phases", columns, indexed, MostPhasesListed, row => PhaseRow(row.Index, row.Item));
        var caveat =
            "Phases limit how many runs are exposed at a time. "
            + $"The overall chance of a failure stays {Numbers.PercentBound(chanceOfFailure)}.";
        return [table, new Paragraph(caveat)];
    }

    private static string[] PhaseRow(int index, RolloutPhase phase) =>
        [
            Numbers.Count(index + 1),
            Numbers.Count(phase.Runs),
            Numbers.Count(phase.TotalRuns),
            Numbers.Bound(phase.Risk),
            Numbers.Bound(phase.OverallRisk),
        ];

    private static void WritePhases(Utf8JsonWriter json, ImmutableArray<RolloutPhase> phases) =>
        json.WriteObjects("phases", phases, phase =>
        {
            json.WriteNumber("runs", phase.Runs);
            json.WriteNumber("totalRuns", phase.TotalRuns);
            json.WriteNumber("risk", phase.Risk);
            json.WriteNumber("overallRisk", phase.OverallRisk);
        });
}

using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>What the user asks of a rollout.</summary>
internal sealed record RolloutQuestion(long Runs, double Confidence, double? Risk, long? FewerThan, double? Target);

internal static class RolloutView
{
    private const int MostPhasesListed = 20;

    public static FormulaView Of(Rollout rollout, RolloutQuestion asked)
    {
        var chance = rollout.ChanceOfFailure(asked.Runs);
        var phases = asked.Risk is { } limit
            ? rollout.Phases(asked.Runs, limit)
            : [new RolloutPhase(asked.Runs, asked.Runs, chance, chance)];
        var view = new FormulaView(
            $"The chance of a failure in {Wording.Count(asked.Runs, "run")} is {Numbers.Percent(chance)}, and {Numbers.Bound(asked.Runs * rollout.Mean)} are to be expected.",
            asked.Confidence,
            "These are Bayesian probabilities. They assume a uniform prior, and independent runs that are like the tests."
        )
        {
            MoreJson = json => json.WriteObjects("phases", phases, phase =>
                {
                    json.WriteNumber("runs", phase.Runs);
                    json.WriteNumber("totalRuns", phase.TotalRuns);
                    json.WriteNumber("risk", phase.Risk);
                    json.WriteNumber("overallRisk", phase.OverallRisk);
                }),
        };
        view.Entries.AddRange(
            Entry.Bound("failureProbability", null, chance),
            Entry.Bound("expectedFailures", null, asked.Runs * rollout.Mean),
            Entry.Count("posteriorAlpha", "Posterior", rollout.Failures + 1) with
            {
                Text = $"Beta({rollout.Failures + 1}, {rollout.Tests - rollout.Failures + 1})",
            },
            Entry.Count("posteriorBeta", null, rollout.Tests - rollout.Failures + 1),
            Entry.Bound("posteriorMean", "Mean failure probability", rollout.Mean),
            Entry.Bound(
                "credibleBound",
                $"Its bound at {Numbers.Level(asked.Confidence)}",
                rollout.CredibleBound(asked.Confidence)
            )
        );
        view.Entries.AddRange(
            asked.Target is { } target
                ?
                [
                    Entry.Floor(
                        "targetProbability",
                        $"Chance that it is at most {Numbers.Given(target)}",
                        rollout.ProbabilityAtMost(target)
                    ),
                ]
                : []
        );
        view.Entries.AddRange(
            asked.FewerThan is { } count
                ?
                [
                    Entry.Floor(
                        "fewerThanProbability",
                        $"Chance of fewer than {Wording.Count(count, "failure")}",
                        rollout.ChanceOfFewerThan(count, asked.Runs)
                    ),
                ]
                : []
        );
        if (asked.Risk is { } risk)
        {
            view.Entries.Add(
                Entry.Count(
                    "allowedRuns",
                    $"Runs that a risk of {Numbers.Level(risk)} allows",
                    rollout.RunsAllowed(risk)
                )
            );
            view.Details.AddRange(Schedule(phases, chance));
        }

        return view;
    }

    private static IEnumerable<Part> Schedule(ImmutableArray<RolloutPhase> phases, double overall) =>
        phases.IsEmpty
            ?
            [
                new Paragraph(
                    "That risk does not allow even one run, so there is no schedule. Test more first.",
                    Tone.Alarm
                ),
            ]
            :
            [
                Listing.Top(
                    "Phases",
                    [new("Phase"), new("Runs"), new("Runs so far"), new("Its risk"), new("Risk so far")],
                    [.. phases.Index()],
                    MostPhasesListed,
                    phase =>
                        [
                            Numbers.Count(phase.Index + 1),
                            Numbers.Count(phase.Item.Runs),
                            Numbers.Count(phase.Item.TotalRuns),
                            Numbers.Bound(phase.Item.Risk),
                            Numbers.Bound(phase.Item.OverallRisk),
                        ]
                ),
                new Paragraph(
                    $"Phases limit how many runs are exposed at a time. The overall chance of a failure stays {Numbers.Percent(overall)}."
                ),
            ];
}

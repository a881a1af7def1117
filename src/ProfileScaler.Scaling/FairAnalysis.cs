using ProfileScaler.Flow;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Worst;

namespace ProfileScaler.Scaling;

/// <summary>Finds the test profile that is insensitive to use. Bishop (2002), section 3.2, and its generalisation in docs/theory.md.</summary>
public static class FairAnalysis
{
    /// <summary>The share of the even split in the optimiser's start, which gives every branch some rate.</summary>
    private const double Smoothing = 0.05;

    /// <summary>Finds the fair profile of a recorded program, and holds the recording against it.</summary>
    /// <exception cref="BadInputException">The profile is a table, is empty, or exceeds a limit.</exception>
    public static FairProfile Analyze(
        SegmentTable profile,
        FairRule rule = FairRule.Optimum,
        FlowOptions? options = null
    )
    {
        if (!profile.HasFlowGraph)
        {
            throw new BadInputException(
                $"{profile.Name} is a table, which has no flow graph. Record a profile, or find a fair mix of tables with 'recommend --candidate'."
            );
        }

        profile.RequireSomeCodeRan();
        var program = new ProgramModel(profile.Recording!, options ?? new FlowOptions());

        // This holds the limits on recursion and repetition against the recording.
        MaximumRates.Of(program);
        var flows = new ProgramNetwork(program);
        var network = flows.Network;
        double[] lengths = [.. profile.Rows.Select(row => row.Segment.Length)];
        var dominance = DominanceRule.Split(network, lengths);
        var rates =
            rule == FairRule.Dominance
                ? network.Rates(dominance)
                : RateOptimizer
                    .MaximizeLogs(
                        network,
                        lengths,
                        [
                            .. dominance.Zip(network.EvenSplit(), (byRule, even) =>
                                byRule + (Smoothing * (even - byRule))
                            ),
                        ]
                    )
                    .Rates;
        return new FairProfile(
            rule,
            WorstScale(network, lengths, rates),
            [.. profile.Rows.Select((row, index) => new FairSegment(row.Segment, rates[index], row.Rate!.Value))],
            [
                .. program
                    .Reached.SelectMany(
                        routine => routine.Decisions.Where(decision => rates[routine.FirstRow + decision.Head] > 0),
                        (routine, decision) => Describe(profile, routine, decision, rates)
                    )
                    .OrderByDescending(decision => decision.Shortfall),
            ],
            [.. Means(MissingLimits.Of(profile, program, flows, lengths)), .. FlowNotes.Assumptions(program)],
            [.. FlowNotes.Warnings(profile, program)]
        );
    }

    /// <summary>The worst-path S. L is taken as the length that a demand can reach, so that dead code flatters nothing.</summary>
    private static Figure WorstScale(RateNetwork network, double[] lengths, double[] rates)
    {
        var reach = network.Reach();
        var code = Enumerable.Range(0, lengths.Length).Where(index => lengths[index] > 0 && reach[index] > 0).ToList();
        if (code.Count(index => rates[index] == 0) is > 0 and var starved)
        {
            return Figure.Withheld(
                $"This profile gives no rate to {Wording.Count(starved, "segment")} that a demand can reach: the dominance rule passes over code that several branches share."
            );
        }

        var (length, weights) = (code.Sum(index => lengths[index]), new double[lengths.Length]);
        code.ForEach(index => weights[index] = lengths[index] / length / rates[index]);
        return code.Count > 0
            ? Figure.Of(network.Longest(weights)[network.Root])
            : Figure.Withheld("A demand can reach no code.");
    }

    private static FairDecision Describe(SegmentTable profile, Routine routine, Decision decision, double[] rates)
    {
        SegmentInfo At(int segment) => profile.Rows[routine.FirstRow + segment].Segment;
        double?[] Shares(Func<int, double> rate) =>
            Array.ConvertAll(decision.Split(rate), part =>
                part is { } known && rate(decision.Head) > 0 ? Math.Min(1, known / rate(decision.Head)) : (double?)null
            );

        var (fair, tested) = (
            Shares(segment => rates[routine.FirstRow + segment]),
            Shares(segment => routine.Counts[segment])
        );

        // An outcome that was never taken counts as taken 1/e times, as in eq. 12.
        var shortfall = fair.Zip(tested, (should, was) =>
                should / (was > 0 ? was : was + (1 / (Math.E * routine.Counts[decision.Head])))
            )
            .Max();
        var position = routine.Map.Segments[decision.Head].Statements.LastOrDefault(statement => statement.IsCode);
        return new FairDecision(
            At(decision.Head) with
            {
                Line = position?.Span.Line,
            },
            decision.Condition,
            [
                .. decision.Outcomes.Select(
                    (outcome, index) =>
                        new FairOutcome(outcome.Label, At(outcome.Target), fair[index], tested[index])
                        {
                            Sources = [.. outcome.Sources.Select(source => At(source).Id)],
                        }
                ),
            ],
            shortfall
        );
    }

    private static IEnumerable<string> Means(ImmutableArray<MissingLimit> unknown)
    {
        string?[] kinds =
        [
            unknown.Count(bound => bound.Kind == LimitKind.Loop) is > 0 and var loops
                ? Wording.Count(loops, "unbounded loop")
                : null,
            unknown.Count(bound => bound.Kind == LimitKind.Recursion) is > 0 and var recursions
                ? Wording.Count(recursions, "recursion")
                : null,
            unknown.Count(bound => bound.Kind is LimitKind.Calls or LimitKind.Repeats) is > 0 and var calls
                ? Wording.Count(calls, "unbounded call")
                : null,
        ];
        if (!unknown.IsEmpty)
        {
            yield return $"Taken at the observed mean, and at least once: {Wording.List(kinds.OfType<string>())}. Use that repeats them more can exceed the certificate.";
        }
    }
}

using ProfileScaler.Flow;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Fairness;
using ProfileScaler.Scaling.Worst;

namespace ProfileScaler.Scaling;

/// <summary>Finds a fair test profile: one against which no field profile gives a scale factor S above 1.</summary>
/// <remarks>
/// <para>
/// Bishop (2002), section 3.2, splits each decision's rate among its branches in proportion to the length of code that
/// each dominates. That is exact for nested branches only. The default is this project's own generalisation: the test
/// rates q(j) that maximise Σ L(j) · ln q(j) over every flow through the program, where L(j) is the length of segment
/// j. docs/explanation/theory.md proves that they are fair.
/// </para>
/// <para>
/// Neither method is taken on trust. The result carries a certificate, which is the largest S that any flow gives
/// against the rates that were found.
/// </para>
/// </remarks>
public static class FairAnalysis
{
    /// <summary>How far the optimiser's start is moved from the dominance rule's split towards an even one.</summary>
    private const double EvenSplitShare = 0.05;

    /// <summary>Finds the fair profile of a recorded program, and compares the recording with it.</summary>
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
                $"{profile.Name} is a table, which has no flow graph. "
                    + "Record a profile, or find a fair mix of tables with 'recommend --candidate'."
            );
        }

        profile.RequireSomeCodeRan();
        return Analyze(profile, new ProgramModel(profile.Recording!, options ?? new FlowOptions()), rule);
    }

    /// <summary>The same, given the model of a profile in which some code ran.</summary>
    internal static FairProfile Analyze(SegmentTable profile, ProgramModel program, FairRule rule)
    {
        RequireRecordingWithinLimits(program);

        var capped = program.MaximumCalls.Capped.Keys;
        var flows = new ProgramNetwork(program, capped, followsThrows: true);
        double[] lengths = [.. profile.Rows.Select(row => row.Segment.Length)];
        var fairRates = FairRates(flows.Network, lengths, rule);

        double[] deployedLengths = [.. profile.Rows.Select(row => row.DeployedLength)];
        var certificate = flows.CoversKnownLimits
            ? FairCertificate.Of(flows.Network, lengths, deployedLengths, fairRates)
            : Figure.Withheld("A recursion is too deep to follow path by path, so it is taken at its observed mean.");
        var segments = profile.Rows.Select(
            (row, index) => new FairSegment(row.Segment, fairRates[index], row.Rate!.Value)
        );
        var decisions = new DecisionSplits(profile, fairRates).LeastFairFirst(program);
        var missingLimits = MissingLimits.Of(profile, program, flows, lengths);
        return new FairProfile(
            rule,
            certificate,
            [.. segments],
            decisions,
            Assumptions: [.. ObservedMeanAssumption(missingLimits), .. FlowNotes.Assumptions(program)],
            Warnings: [.. FlowNotes.Warnings(profile, program)]
        )
        {
            RestsOnObservedMeans = !missingLimits.IsEmpty,
        };
    }

    /// <summary>
    /// Computing the maximum rates throws if the recording exceeds a limit on recursion or repetition. The rates
    /// themselves are not needed.
    /// </summary>
    private static void RequireRecordingWithinLimits(ProgramModel program) => _ = program.MaximumRates;

    /// <summary>Executions per demand for each node of the network. Its first nodes are the profile's rows.</summary>
    private static double[] FairRates(RateNetwork network, double[] lengths, FairRule rule)
    {
        var dominanceSplit = DominanceRule.Split(network, lengths);
        if (rule == FairRule.Dominance)
        {
            return network.Rates(dominanceSplit);
        }

        // The dominance rule can give a branch nothing. A little of the even split lets every branch start with a rate.
        double[] start = [.. dominanceSplit.Zip(network.EvenSplit(), MoveTowardsEven)];
        return RateOptimizer.MaximizeLogs(network, lengths, start).Rates;
    }

    private static double MoveTowardsEven(double byDominance, double even) =>
        byDominance + (EvenSplitShare * (even - byDominance));

    /// <summary>Says which repetitions, if any, were taken at their observed mean for want of a limit.</summary>
    private static IEnumerable<string> ObservedMeanAssumption(ImmutableArray<MissingLimit> missing)
    {
        if (missing.IsEmpty)
        {
            yield break;
        }

        var loops = missing.Count(limit => limit.Kind == LimitKind.Loop);
        var recursions = missing.Count(limit => limit.Kind == LimitKind.Recursion);
        var calls = missing.Count(limit => limit.Kind is LimitKind.Calls or LimitKind.Repeats);

        var kinds = new List<string>();
        AddIfAny(kinds, loops, "unbounded loop");
        AddIfAny(kinds, recursions, "recursion");
        AddIfAny(kinds, calls, "unbounded call");
        yield return $"Taken at the observed mean, and at least once: {Wording.List(kinds)}. "
            + "Use that repeats them more can exceed the certificate.";
    }

    private static void AddIfAny(List<string> phrases, int count, string noun)
    {
        if (count > 0)
        {
            phrases.Add(Wording.Count(count, noun));
        }
    }
}

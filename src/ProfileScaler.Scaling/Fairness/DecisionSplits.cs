using ProfileScaler.Flow;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Fairness;

/// <summary>
/// Compares how the tests split each decision among its outcomes with how the fair profile splits it.
/// </summary>
/// <remarks>
/// A decision numbers segments from the start of its method. Adding <see cref="Routine.FirstRow"/> gives the segment's
/// row in the profile.
/// </remarks>
/// <param name="profile">The recorded test profile.</param>
/// <param name="fairRates">The fair executions per demand, by the profile's rows.</param>
internal sealed class DecisionSplits(SegmentTable profile, double[] fairRates)
{
    /// <summary>
    /// Every decision of the source in scope that the fair profile runs, greatest shortfall first. Those that no test
    /// reached come last.
    /// </summary>
    public ImmutableArray<FairDecision> LeastFairFirst(ProgramModel program)
    {
        var decisions = new List<FairDecision>();
        foreach (var routine in program.Reached)
        {
            foreach (var decision in routine.Decisions)
            {
                var isListed = !routine.Words.IsAdded(decision) && !SegmentAt(routine, decision.Head).IsLeftOut;
                if (isListed && FairRate(routine, decision.Head) > 0)
                {
                    decisions.Add(Describe(routine, decision));
                }
            }
        }

        return [.. decisions.OrderByDescending(decision => decision.Shortfall)];
    }

    private FairDecision Describe(Routine routine, Decision decision)
    {
        var fairShares = Shares(decision, segment => FairRate(routine, segment));
        var testedShares = Shares(decision, segment => routine.Counts[segment]);

        var outcomes = new List<FairOutcome>();
        foreach (var (index, outcome) in decision.Outcomes.Index())
        {
            var target = SegmentAt(routine, outcome.Target);
            var sourceIds = outcome.Sources.Select(source => SegmentAt(routine, source).Id);
            outcomes.Add(
                new FairOutcome(
                    routine.Words.LabelOf(decision, outcome),
                    target,
                    fairShares[index],
                    testedShares[index]
                )
                {
                    Sources = [.. sourceIds],
                }
            );
        }

        // Max passes over the shortfalls that are null, and is null if all are.
        var timesDecided = routine.Counts[decision.Head];
        var largestShortfall = outcomes.Max(outcome => Shortfall(outcome, timesDecided));
        return new FairDecision(
            PlaceOf(routine, decision),
            routine.Words.ConditionOf(decision),
            [.. outcomes],
            largestShortfall
        );
    }

    /// <summary>
    /// Each outcome's share of the decision's executions. A share is null if the decision never ran, or if the
    /// segments' executions do not tell it.
    /// </summary>
    private static double?[] Shares(Decision decision, Func<int, double> executionsOf)
    {
        var ofDecision = executionsOf(decision.Head);
        var ofOutcomes = decision.Split(executionsOf);
        var shares = new double?[ofOutcomes.Length];
        foreach (var (index, ofOutcome) in ofOutcomes.Index())
        {
            if (ofOutcome is not null && ofDecision > 0)
            {
                shares[index] = Math.Min(1, ofOutcome.Value / ofDecision);
            }
        }

        return shares;
    }

    /// <summary>The outcome's fair share divided by its tested share, or null if either is unknown.</summary>
    private static double? Shortfall(FairOutcome outcome, long timesDecided)
    {
        if (outcome.FairShare is null || outcome.TestedShare is null)
        {
            return null;
        }

        if (outcome.TestedShare > 0)
        {
            return outcome.FairShare / outcome.TestedShare;
        }

        // An outcome that was never taken counts as taken 1/e times, as in Bishop (2002), eq. 12.
        var shareIfNeverTaken = 1 / (Math.E * timesDecided);
        return outcome.FairShare / shareIfNeverTaken;
    }

    /// <summary>The decision's first segment, at the line of its last statement, which holds the condition.</summary>
    private SegmentInfo PlaceOf(Routine routine, Decision decision)
    {
        var statements = routine.Map.Segments[decision.Head].Statements;
        var condition = statements.LastOrDefault(statement => statement.IsCode);
        return SegmentAt(routine, decision.Head) with { Line = condition?.Span.Line };
    }

    private double FairRate(Routine routine, int segment) => fairRates[routine.FirstRow + segment];

    private SegmentInfo SegmentAt(Routine routine, int segment) => profile.Rows[routine.FirstRow + segment].Segment;
}

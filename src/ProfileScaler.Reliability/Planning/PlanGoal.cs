using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>What a plan is for: either the most Nmin within a budget, or the least cost that reaches an Nmin.</summary>
internal sealed class PlanGoal
{
    private readonly long? requiredNMin;

    private PlanGoal(BigInteger? budget, long? requiredNMin)
    {
        Budget = budget;
        this.requiredNMin = requiredNMin;
    }

    /// <summary>The most to spend, in the units of <see cref="WholeCosts"/>. Null if an Nmin is required.</summary>
    public BigInteger? Budget { get; }

    public bool HasBudget => Budget is not null;

    /// <summary>The Nmin to reach. Only a goal with no budget has one.</summary>
    public long RequiredNMin => requiredNMin!.Value;

    public static PlanGoal WithinBudget(BigInteger budget) => new(budget, requiredNMin: null);

    public static PlanGoal Reaching(long nMin) => new(budget: null, nMin);

    public bool IsMetBy(Allocation plan) => HasBudget ? plan.Cost <= Budget : plan.NMin >= RequiredNMin;

    /// <summary>What plans compete on: their Nmin if there is a budget, and otherwise their cost.</summary>
    public BigInteger ScoreOf(Allocation plan) => HasBudget ? plan.NMin : plan.Cost;

    /// <summary>The best of the plans that meet the goal, of which there must be one. Of equals, the first.</summary>
    public Allocation BestOf(params IEnumerable<Allocation> plans) => plans.Where(IsMetBy).MinBy(RankOf)!;

    /// <summary>A key that is lower for a better plan. What is to be high is negated.</summary>
    private (BigInteger Main, long TieBreak) RankOf(Allocation plan)
    {
        if (HasBudget)
        {
            var cappedCost = (long)BigInteger.Min(plan.Cost, long.MaxValue);
            return (Main: -(BigInteger)plan.NMin, TieBreak: cappedCost);
        }

        return (Main: plan.Cost, TieBreak: -plan.NMin);
    }
}

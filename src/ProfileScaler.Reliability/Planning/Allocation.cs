using System.Numerics;

namespace ProfileScaler.Reliability.Planning;

/// <summary>A plan in whole tests, as checked by <see cref="PlanningProblem.Verify"/>.</summary>
/// <param name="Tests">The further tests of each component.</param>
/// <param name="Cost">Their cost, in the units of <see cref="WholeCosts"/>.</param>
/// <param name="NMin">The fewest tests of any minimal cutset, with those already done.</param>
internal sealed record Allocation(long[] Tests, BigInteger Cost, long NMin);

/// <summary>A plan of some standard kind, or the reason why there is none of that kind.</summary>
internal sealed record NamedAllocation(SystemPlanKind Kind, Allocation? Plan, string? Reason);

using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Rates;

/// <summary>A place in a network where a limit repeats some code. These serve to rank the missing limits.</summary>
/// <param name="Bound">The limit.</param>
/// <param name="AppliedAt">The network node at which the limit applies.</param>
/// <param name="Repeated">The network node that it repeats, or <see cref="RateNetwork.Absent"/>.</param>
internal readonly record struct LimitUse(Bound Bound, int AppliedAt, int Repeated);

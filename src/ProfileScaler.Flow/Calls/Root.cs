using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// A way in which execution enters a method other than as a demand method or by a call in the call graph: as the entry
/// point, as a static constructor, from code that is not instrumented, or at a rate that the user states.
/// </summary>
/// <param name="Routine">The method.</param>
/// <param name="Rate">Its calls per demand. If the limit on them is unknown, this is only what was observed.</param>
/// <param name="Bound">The limit on those calls, known or not. It is null if the rate needs no limit.</param>
internal sealed record Root(Routine Routine, double Rate, Bound? Bound = null)
{
    /// <summary>The most calls per demand, which is infinite if a limit is needed and not known.</summary>
    public double MaxRate => Bound is { Value: null } ? double.PositiveInfinity : Rate;
}

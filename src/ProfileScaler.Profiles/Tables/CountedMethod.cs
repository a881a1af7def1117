using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Tables;

/// <summary>One version of one method, with its counts added up over all the builds that have the same IL.</summary>
/// <param name="Assembly">The map of the first build that has it.</param>
/// <param name="Method">The method in that map.</param>
/// <param name="Counts">The executions of each of its segments.</param>
/// <param name="Demands">The demands for which any version of the method was instrumented.</param>
/// <param name="Presence">The share of those demands for which this version was the one deployed.</param>
internal sealed record CountedMethod(
    AssemblyMap Assembly,
    MethodMap Method,
    long[] Counts,
    double Demands,
    double Presence
)
{
    /// <summary>Null if the assembly has no reach.</summary>
    public MethodReach? Reach { get; init; }
}

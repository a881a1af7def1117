using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Calls;

/// <summary>Where a call is made.</summary>
/// <param name="Assembly">The assembly that makes it.</param>
/// <param name="Caller">The method that makes it, or null if that method was excluded from instrumentation.</param>
/// <param name="Segment">The segment that makes it, or 0 for an excluded method, which has no segments.</param>
internal sealed record CallPlace(AssemblyMap Assembly, Routine? Caller, int Segment)
{
    public static CallPlace InExcludedCode(AssemblyMap assembly) => new(assembly, Caller: null, Segment: 0);
}

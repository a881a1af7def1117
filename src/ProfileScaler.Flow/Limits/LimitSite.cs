using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Flow.Limits;

/// <summary>A place in a program to which a limit can apply.</summary>
/// <param name="Kind">What the limit would limit.</param>
/// <param name="Key">The place's name in a limits file.</param>
/// <param name="Routine">The method at which to show it.</param>
/// <param name="Segment">The segment of that method at which to show it.</param>
/// <param name="ObservedMean">The mean of what is limited, in the recorded profile, if that is known.</param>
/// <param name="Why">Why it needs a limit, as a sentence. It is empty where a limit is optional.</param>
internal sealed record LimitSite(
    LimitKind Kind,
    string Key,
    Routine Routine,
    int Segment,
    double? ObservedMean,
    string Why
);

using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>How one segment's tests compare with its use. A trial is an execution, or by reach, a demand.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="Trials">Its trials in test.</param>
/// <param name="RateInUse">Its trials for each demand in use.</param>
/// <param name="Demands">T, the demands in test.</param>
internal sealed record Gap(SegmentInfo Segment, double Trials, double RateInUse, double Demands)
{
    /// <summary>Code is under-tested if use tries it at least this many times as often as the tests do.</summary>
    public const double UnderTestedRatio = 10;

    /// <summary>The share of a need that is ignored, so that a rounding error is not rounded up to a test.</summary>
    private const double NeedTolerance = 1e-12;

    /// <summary>Why it is a hole, or null if it is not one.</summary>
    public HoleKind? Kind { get; init; }

    /// <summary>Whether it seems to run only on first use in a process.</summary>
    public bool IsFirstUse { get; init; }

    /// <summary>What must hold to get there. It is looked up for holes only.</summary>
    public ImmutableArray<string> Conditions { get; init; } = [];

    public double UseToTestRatio => Needed / (Trials > 0 ? Trials : MixProblem.ExecutionsIfNeverRun);

    /// <summary>Its term of the scale factor is in proportion to this.</summary>
    public double Term => Segment.Length * UseToTestRatio;

    /// <summary>
    /// By Bishop (2002), eq. 10, x(j) = T · q'(j) − n(j) trials in module tests make the two rates equal. This is that
    /// number rounded up, and at least 1.
    /// </summary>
    public double ModuleTrials => Math.Max(1, Math.Ceiling((Needed * (1 - NeedTolerance)) - Trials));

    /// <summary>
    /// By reach, the fewest more tests x that must enter it to bring its ratio, (T + x) · p′/(r + x), below the one of
    /// under-tested code.
    /// </summary>
    public double TestsToEndUnderTesting =>
        Math.Floor((Needed - (UnderTestedRatio * Trials)) / (UnderTestedRatio - RateInUse)) + 1;

    public Urgency Urgency =>
        (Trials, RateInUse) switch
        {
            (> 0, _) => IsFirstUse ? Urgency.FirstUse : Urgency.ThinlyTested,
            (_, > 0) => Urgency.Untested,
            _ => Urgency.Unused,
        };

    /// <summary>The trials that use would give it in as many demands as the tests made.</summary>
    private double Needed => Demands * RateInUse;
}

using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Scaling;

/// <summary>How much of the tests' evidence holds in the field.</summary>
/// <remarks>
/// T is the number of test demands, and N the estimated number of faults. <see cref="Rescaling"/> derives the scale
/// factor S.
/// </remarks>
public sealed record Comparison
{
    internal Comparison(ProfilePair profiles, ComparisonOptions options)
    {
        Profiles = profiles;
        Options = options;
    }

    /// <summary>
    /// S: how many times the failure bound grows from test to field. It is a mean over where the faults may lie.
    /// </summary>
    public double ScaleFactor { get; internal init; }

    /// <summary>N/(eT): the bound on the failure probability per demand under the test profile.</summary>
    public Figure TestBound { get; internal init; } = NoFaults;

    /// <summary>S · N/(eT), at most 1: the same bound under the field profile.</summary>
    public Figure RescaledBound { get; internal init; } = NoFaults;

    /// <summary>
    /// Sr: the scale factor if each demand that enters a segment is one trial of it, however often it does.
    /// </summary>
    public Figure ReachScaleFactor { get; internal init; } = NoFaults;

    /// <summary>Sr · N/(eT), at most 1: the bound under the field profile, by reach.</summary>
    public Figure ReachRescaledBound { get; internal init; } = NoFaults;

    /// <summary>
    /// The share of the field's demands that run code which no test ran. Where it is not known exactly, it errs high.
    /// </summary>
    public double UntestedShare => Untested.Share;

    /// <summary>
    /// The confidence bound on the failure probability per field demand. It holds whether faults strike by execution or
    /// by demand, and allows for the field profile being a sample.
    /// </summary>
    public Figure ConfidenceBound { get; internal init; } = NoFaults;

    /// <summary>
    /// The exact solution of the problem that <see cref="ConfidenceBound"/> solves conservatively, by bin filling. It
    /// is never the larger of the two.
    /// </summary>
    public Figure ExactConfidenceBound { get; internal init; } = NoFaults;

    /// <summary>
    /// Bishop and Povyakalo (2017), eq. 39, as printed. It takes each execution as an independent trial, and the
    /// field's rates as exact.
    /// </summary>
    public Figure PerExecutionBound { get; internal init; } = NoFaults;

    /// <summary>
    /// A confidence bound that also holds for a fault that depends both on the demand and on how often it runs the
    /// segment. It is never below <see cref="ConfidenceBound"/>.
    /// </summary>
    public Figure MixedBound { get; internal init; } = NoFaults;

    /// <summary>Every segment in scope, in the field profile's order.</summary>
    public ImmutableArray<ComparedSegment> Segments { get; internal init; } = [];

    /// <summary>What weakens the result.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>L: the length of all code in scope.</summary>
    public double Length { get; internal init; }

    /// <summary>
    /// The share of L that ran in either profile. The rest shrinks S without being evidence of anything.
    /// </summary>
    public double ExecutedShare { get; internal init; }

    /// <summary>How much of the field's code the test profile has too.</summary>
    public BuildMatch Matching { get; internal init; } = BuildMatch.Same;

    internal UntestedDemands Untested { get; init; } = new(Share: 0, IsExact: true);

    /// <summary>The confidence bound before the allowance for the field being a sample.</summary>
    internal double? BoundOnSample { get; init; }

    /// <summary>Why the confidence bound is 1, if it is.</summary>
    internal ClaimObstacle? Obstacle { get; init; }

    /// <summary>The two profiles, and what has been worked out about them.</summary>
    internal ProfilePair Profiles { get; }

    /// <summary>The test profile, as it was given.</summary>
    internal SegmentTable Test => Profiles.Test;

    /// <summary>The field profile, as it was given.</summary>
    internal SegmentTable Field => Profiles.Field;

    /// <summary>The options that the comparison was made with.</summary>
    internal ComparisonOptions Options { get; }

    /// <summary>
    /// The bound under the field profile by one model, or else the larger of those that are known. Null if it is not.
    /// </summary>
    internal double? RescaledBoundBy(EvidenceModel? model) =>
        model switch
        {
            EvidenceModel.Reach => ReachRescaledBound.Value,
            EvidenceModel.Executions => RescaledBound.Value,
            _ => ReachRescaledBound.Value > RescaledBound.Value ? ReachRescaledBound.Value : RescaledBound.Value,
        };

    /// <summary>What a bound is until it is computed. The growth bounds stay so if no N is given.</summary>
    private static Figure NoFaults { get; } =
        Figure.Withheld("Give --faults N, an estimate of the number of faults, for the growth bounds.");
}

/// <summary>One segment's part in the scale factor.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="TestRate">
/// Its executions per test demand, with module tests added: q(j) + x(j)/T. It is 0 if no test ran it.
/// </param>
/// <param name="FieldRate">Its executions per field demand, q'(j).</param>
/// <param name="Contribution">Its term of S. The terms add up to S.</param>
public sealed record ComparedSegment(SegmentInfo Segment, double TestRate, double FieldRate, double Contribution)
{
    /// <summary>Whether it is code that ran in the field and never in a test.</summary>
    public bool NeverTested => TestRate == 0 && FieldRate > 0 && Segment.Length > 0;

    /// <summary>Whether its use was not measured, but assumed by <see cref="Upcoming.CarryOver"/>.</summary>
    public bool UseIsAssumed => Segment.UseIsAssumed;

    /// <summary>r(j): the tests that entered it, with module tests added. Null if that is not known.</summary>
    public double? TestReach { get; internal init; }

    /// <summary>
    /// p′(j): the share of the field's demands that enter it. Where it was not recorded, it errs high.
    /// </summary>
    public double FieldReachShare { get; internal init; }

    /// <summary>Its term of the scale factor by reach. Null if the test profile has no reach.</summary>
    public double? ReachContribution { get; internal init; }

    /// <summary>
    /// Whether a test ran it, and another test in the same process would not. It affects advice, and no figure.
    /// </summary>
    internal bool IsStartUp { get; init; }
}

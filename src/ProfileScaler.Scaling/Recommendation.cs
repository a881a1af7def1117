using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Scaling;

/// <summary>What to test next, and how often.</summary>
/// <remarks>
/// A candidate is a test or scenario that the user can run again with fresh inputs, and S is the scale factor.
/// <see cref="Recommender"/> describes the method.
/// </remarks>
public sealed record Recommendation
{
    internal Recommendation(RecommendationOptions options, Figure worstScale)
    {
        Options = options;
        WorstScale = worstScale;
    }

    /// <summary>
    /// The largest S that any candidate gives when it is taken as the field profile. The test profile for that is the
    /// fair mix, or with a budget or target, the tests so far and the planned runs together.
    /// </summary>
    public Figure WorstScale { get; }

    /// <summary>The model that the ranking, the mix and every figure here go by.</summary>
    public EvidenceModel Model { get; internal init; } = EvidenceModel.Executions;

    /// <summary>
    /// Every candidate that was not left out, in the order given. Where reach is known, the cases of a test that takes
    /// arguments are one entry.
    /// </summary>
    public ImmutableArray<MixEntry> Mix { get; internal init; } = [];

    /// <summary>Where the tests stand now, if there is a test profile and a budget or target.</summary>
    public Outlook? Before { get; internal init; }

    /// <summary>
    /// Where they would stand after the runs. If a target is out of reach, it is the best that was found.
    /// </summary>
    public Outlook? After { get; internal init; }

    /// <summary>Whether the target was asked for and no number of runs reaches it.</summary>
    public bool TargetOutOfReach { get; internal init; }

    /// <summary>
    /// Code that the tests and the plan leave far too little tested, greatest share of the bound first. By reach, it
    /// goes method by method, and untested code comes before thinly tested code.
    /// </summary>
    public ImmutableArray<Hole> Holes { get; internal init; } = [];

    /// <summary>
    /// How much of the code that the advice is for is also in the test and candidate profiles. It is given for the
    /// profile that matches worst.
    /// </summary>
    public BuildMatch Matching { get; internal init; } = BuildMatch.Same;

    /// <summary>What weakens the result.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The holes by method, in the order in which to close them. It is empty by executions.</summary>
    internal ImmutableArray<MethodHoles> Methods { get; init; } = [];

    /// <summary>The share of the bound that lies in tested start-up code, on which no advice is given.</summary>
    internal double StartUpShare { get; init; }

    /// <summary>The tests that are left out of the mix because they take no input and sweep the program.</summary>
    internal ImmutableArray<string> Sweeps { get; init; } = [];

    /// <summary>Which profile lacks reach and how to record it, or null if none does.</summary>
    internal string? WhyNoReach { get; init; }

    /// <summary>The options that the advice was made for.</summary>
    internal RecommendationOptions Options { get; }
}

/// <summary>One candidate's part in the advice.</summary>
/// <param name="Name">A test's full name, or a profile's file name.</param>
/// <param name="Weight">Its share of the runs.</param>
/// <param name="Runs">
/// The number of new cases like it, each with fresh inputs, if there is a budget or target. A scenario's run is one
/// demand.
/// </param>
/// <param name="Scale">The S that it gives, taken as the field profile, against the result.</param>
public sealed record MixEntry(string Name, double Weight, long? Runs, double Scale)
{
    /// <summary>For a test that takes arguments, its cases, greatest weight first. Otherwise it is empty.</summary>
    internal ImmutableArray<MixEntry> Cases { get; init; } = [];
}

/// <summary>The state of the evidence, against the field profile or else the worst candidate.</summary>
/// <param name="Demands">T, the number of test demands.</param>
/// <param name="ScaleFactor">
/// S, how many times the failure bound grows from test to use, under the model that the recommendation goes by.
/// </param>
/// <param name="Bound">
/// The failure probability per demand in use, S · N/(eT) and at most 1, if the number of faults N is given.
/// </param>
public sealed record Outlook(double Demands, double ScaleFactor, double? Bound)
{
    /// <summary>S/(eT): what each fault adds to the bound.</summary>
    public double BoundPerFault => ScaleFactor / (Math.E * Demands);
}

/// <summary>Code that needs tests of its own.</summary>
/// <param name="Kind">What is wrong with it.</param>
/// <param name="Segments">Its segments, all reached in the same way.</param>
/// <param name="Share">Its share of the bound.</param>
/// <param name="Conditions">What must hold to get there, outermost first.</param>
/// <param name="ModuleExecutions">
/// The executions in module tests that would bring its test rate up to its rate in use, if the number of test demands
/// is known. By reach, each must be in a test of its own.
/// </param>
public sealed record Hole(
    HoleKind Kind,
    ImmutableArray<SegmentInfo> Segments,
    double Share,
    ImmutableArray<string> Conditions,
    double? ModuleExecutions
)
{
    internal Urgency Urgency { get; init; }

    /// <summary>Its tests and its use, or null by executions.</summary>
    internal HoleReach? Reach { get; init; }

    /// <summary>The full name of its method or generated member.</summary>
    internal string Member => Segments[0].Member;

    internal bool IsGenerated => Segments[0].GeneratedMember is not null;

    internal double Length => Segments.Sum(segment => segment.Length);
}

/// <summary>Why code is a hole.</summary>
public enum HoleKind
{
    /// <summary>No candidate runs it.</summary>
    Unreached,

    /// <summary>No test has run it.</summary>
    NeverTested,

    /// <summary>Use can run it at least ten times as often as the tests do.</summary>
    UnderTested,
}

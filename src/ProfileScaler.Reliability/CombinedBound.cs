using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Reliability.Systems;
using ProfileScaler.Reliability.Systems.Hardware;

namespace ProfileScaler.Reliability;

/// <summary>
/// A confidence bound on a system's probability of failure on demand from any cause: its software, which has passed
/// tests, its hardware, whose probabilities of failure are known, or some of each.
/// </summary>
/// <remarks>
/// On a demand, let W be the sum of the tests of the components whose software fails. If the mean of W were above
/// ln(1/α), all the tests would pass with a chance below α. So at the confidence level, it is not. That one statement
/// is about the software alone, and covers every state of the hardware at once. A <see cref="FailureCurve"/> limits the
/// chance that the system fails given W, and the bound is the highest mean that the curve can then have.
/// Bishop and Povyakalo (2020), §9.3, suggest such a combination. The method is the project's own.
/// </remarks>
public sealed record CombinedBound
{
    /// <summary>What the bound rests on, in a line.</summary>
    public const string Assumptions =
        "It assumes that the structure is right, "
        + "that each component's software had its own independent tests from the operational profile, "
        + "and that none failed and every failure would be detected. Software may fail together in any way. "
        + "The hardware probabilities are taken as exact, and each hardware failure as independent of the others, "
        + "of the demand and of the software. A common cause must be a component of its own.";

    private CombinedBound() { }

    /// <summary>The confidence level.</summary>
    public double Confidence { get; private init; }

    /// <summary>The bound on failure from any cause.</summary>
    public double Bound { get; private init; }

    /// <summary>The probability if no software ever failed, or a bound on it if <see cref="IsCoarse"/>.</summary>
    public double HardwareAlone { get; private init; }

    /// <summary>
    /// The bound if no hardware ever failed. Its sum with <see cref="HardwareAlone"/> is not a bound, since that leaves
    /// out the cutsets in which some components fail in hardware and others in software.
    /// </summary>
    public double SoftwareAlone => NMin is long tests ? BlackBox.ConservativeBound(tests, Confidence) : 0;

    /// <summary>The least sum of tests over the cutsets of software alone, or null if there is none.</summary>
    public long? NMin { get; private init; }

    /// <summary>A cutset of software that has only <see cref="NMin"/> tests, if there is one.</summary>
    public ImmutableArray<string> WeakestCutset { get; private init; }

    /// <summary>
    /// Whether some of the tree was too large for a decision diagram. The figures still hold, but may be far too high.
    /// </summary>
    public bool IsCoarse { get; private init; }

    /// <summary>Bounds a system from the tests of its software and the failure probabilities of its hardware.</summary>
    /// <param name="structure">The system.</param>
    /// <param name="tests">
    /// The failure-free tests of each of <see cref="SystemStructure.Components"/>, in that order. Null marks a
    /// component with no software, while 0 marks untested software, which may always fail.
    /// </param>
    /// <param name="hardware">
    /// The probability of hardware failure on demand of every component, by its name in the model. Identical
    /// components each have their own.
    /// </param>
    /// <param name="confidence">Between 0 and 1.</param>
    /// <exception cref="BadInputException">
    /// A probability is missing or out of range, the model gives hardware a common-cause group, or the tests add up to
    /// more than 10^18.
    /// </exception>
    public static CombinedBound Of(
        SystemStructure structure,
        IReadOnlyList<long?> tests,
        IReadOnlyDictionary<string, double> hardware,
        double confidence = ConfidenceLevel.Default
    ) => Of(structure, tests, hardware, confidence, CutsetSearch.UsualDiagramBudget);

    /// <summary>The same, with a limit other than the usual one on the size of a decision diagram.</summary>
    internal static CombinedBound Of(
        SystemStructure structure,
        IReadOnlyList<long?> tests,
        IReadOnlyDictionary<string, double> hardware,
        double confidence,
        int diagramBudget
    )
    {
        var mostMeanTests = ConfidenceLevel.LogInverseAlpha(confidence);
        RequireTests(structure, tests);
        var split = SplitTree.Of(structure, tests, ProbabilityOfEachPart(structure.Parts, hardware));
        var search = new CutsetSearch(split.Tree, diagramBudget);
        var weakest = split.WeakestSoftware(search);

        // Software with Nmin tests can fail the system unaided. The curve is 1 from there on, and need not be found.
        var horizon = weakest?.Tests ?? long.MaxValue;
        FailureCurve CertainFrom(long count) => FailureCurve.Always.Delayed(count, horizon: long.MaxValue);
        var fromNMin = weakest is null ? FailureCurve.Never : CertainFrom(horizon);

        var curves = new TreeCurves(search.Modules, diagramBudget);
        var ofHardware = Array.ConvertAll(split.Hardware, FailureCurve.Constant);
        var belowNMin = curves.OfTop([.. ofHardware, .. split.Tests.Select(CertainFrom)], horizon);
        var withoutSoftware = curves.OfTop([.. ofHardware, .. split.Tests.Select(_ => FailureCurve.Never)], horizon);
        return new CombinedBound
        {
            Confidence = confidence,
            Bound = FailureCurve.Combine(belowNMin, fromNMin, Math.Max).WorstMean(mostMeanTests),
            HardwareAlone = withoutSoftware.WorstMean(0),
            NMin = weakest?.Tests,
            WeakestCutset = weakest?.Components ?? [],
            IsCoarse = curves.IsCoarse,
        };
    }

    private static void RequireTests(SystemStructure structure, IReadOnlyList<long?> tests)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(tests.Count, structure.Components.Length, nameof(tests));
        ArgumentOutOfRangeException.ThrowIfNegative(tests.Min() ?? 0, nameof(tests));
        if (tests.Sum(count => (decimal?)count) > TestCount.Most)
        {
            throw new BadInputException("The components' tests add up to more than 1e18. Check them.");
        }
    }

    private static double[] ProbabilityOfEachPart(SystemParts parts, IReadOnlyDictionary<string, double> hardware)
    {
        static string Quoted(IEnumerable<string> names) => Wording.List(names.Select(name => Messages.Quote(name)));

        // Such a member's probability cannot be taken as independent, unless it is given as 0.
        var dependent = parts.WithCommonCause.Where(name => hardware.GetValueOrDefault(name, 1) > 0).ToList();
        if (dependent.Count > 0)
        {
            throw new BadInputException(
                $"The model has {Quoted(dependent)} in a common-cause group, and hardware failures must be "
                    + "independent. Replace the group by a basic event for each common cause, joined by OR to each "
                    + "member that it fails."
            );
        }

        var missing = parts.Names.Where(name => hardware.GetValueOrDefault(name, -1) is not (>= 0 and <= 1)).ToList();
        if (missing.Count > 0)
        {
            throw new BadInputException(
                $"There is no probability of hardware failure for {Quoted(missing)}. "
                    + "Give every component one from 0 to 1, with 0 for one that is software only."
            );
        }

        return [.. parts.Names.Select(name => hardware[name])];
    }
}

using ProfileScaler.Input;
using ProfileScaler.Reliability.Systems;
using ProfileScaler.Reliability.Systems.Bounds;

namespace ProfileScaler.Reliability;

/// <summary>
/// What failure-free tests of its components say of a system's probability of failure on demand,
/// however the components' failures depend on each other. Bishop and Povyakalo (2020).
/// </summary>
/// <remarks>
/// The system fails only when all components of some minimal cutset do, and the tests of any one of them could have
/// shown that failure. So every way to fail has had at least Nmin tests, the least sum of tests over the minimal
/// cutsets, and the conservative bound is that of a black box with Nmin tests. α is 1 − confidence.
/// </remarks>
public sealed record SystemBounds
{
    /// <summary>What the bounds rest on, in a line.</summary>
    public const string Assumptions =
        "It assumes that the structure is right, "
        + "that each component had its own independent tests from the operational profile, "
        + "and that none failed and every failure would be detected. Components may fail together in any way.";

    private SystemBounds(double confidence, long nMin, ImmutableArray<string> weakestCutset)
    {
        Confidence = confidence;
        NMin = nMin;
        WeakestCutset = weakestCutset;
    }

    /// <summary>The confidence level of every bound here.</summary>
    public double Confidence { get; }

    /// <summary>The least sum of tests over the minimal cutsets.</summary>
    public long NMin { get; }

    /// <summary>The components of a minimal cutset that has only <see cref="NMin"/> tests.</summary>
    public ImmutableArray<string> WeakestCutset { get; }

    /// <summary>The conservative bound, min(1, ln(1/α)/Nmin). Bishop and Povyakalo (2020), eq. 15.</summary>
    public double Bound => BlackBox.ConservativeBound(NMin, Confidence);

    /// <summary>
    /// 1 − α^(1/Nmin), which the exact bound is never below. It is not itself a bound to claim.
    /// Bishop and Povyakalo (2020), eq. 18.
    /// </summary>
    public double LowerBound => Math.Min(Bound, BlackBox.FailureFreeBound(NMin, Confidence));

    /// <summary>The highest figure that the exact bound was shown to reach.</summary>
    public double ExactAtLeast { get; private init; }

    /// <summary>The lowest figure that the exact bound was shown not to exceed, which may always be claimed.</summary>
    public double ExactAtMost { get; private init; }

    /// <summary>The exact bound, from above, unless it would take too long.</summary>
    public Figure Exact =>
        new Bracket(ExactAtLeast, ExactAtMost).IsTight
            ? Figure.Of(ExactAtMost)
            : Figure.Withheld("The exact bound would take too long to find, so it is bracketed instead.");

    /// <summary>Bounds a system from the failure-free tests of its components.</summary>
    /// <param name="structure">The system.</param>
    /// <param name="tests">A count for each of <see cref="SystemStructure.Components"/>, in that order.</param>
    /// <param name="confidence">Between 0 and 1.</param>
    /// <exception cref="BadInputException">The tests add up to more than <see cref="long.MaxValue"/>.</exception>
    public static SystemBounds Of(
        SystemStructure structure,
        IReadOnlyList<long> tests,
        double confidence = ConfidenceLevel.Default
    ) => Of(structure, [.. tests], confidence, mostSearches: null);

    /// <summary>The same, with a limit other than the usual one on the searches made for the exact bound.</summary>
    internal static SystemBounds Of(SystemStructure structure, long[] tests, double confidence, int? mostSearches)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(tests.Length, structure.Components.Length, nameof(tests));
        ArgumentOutOfRangeException.ThrowIfNegative(tests.Min(), nameof(tests));
        if (TestCount.SumOverflows(tests))
        {
            throw new BadInputException($"The components' tests add up to more than {long.MaxValue}. Check them.");
        }

        var search = new CutsetSearch(structure);
        var weakestCutset = search.Lightest(tests);
        var nMin = weakestCutset.Sum(component => tests[component]);
        var weakestNames = weakestCutset.Select(component => structure.Components[component]);
        var bounds = new SystemBounds(confidence, nMin, [.. weakestNames]);

        var start = new Bracket(bounds.LowerBound, bounds.Bound);
        var mix = new CutsetMix(tests, weakestCutset);
        var exact = ExactBound.Narrow(start, mix, search, confidence, mostSearches);
        return bounds with { ExactAtLeast = exact.Lower, ExactAtMost = exact.Upper };
    }
}

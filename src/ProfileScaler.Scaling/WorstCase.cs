using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Worst;

namespace ProfileScaler.Scaling;

/// <summary>How large the scale factor S can get, under any field profile. S ≤ path bound ≤ sum bound.</summary>
/// <remarks>
/// <see cref="WorstCaseAnalysis"/> defines the two bounds. Both are withheld if any code can repeat without a known
/// limit, or if a field profile has exceeded a maximum rate. The partial bounds are then no bounds on S.
/// </remarks>
public sealed record WorstCase
{
    internal WorstCase(SegmentTable test, Figure sumBound, Figure pathBound)
    {
        Test = test;
        SumBound = sumBound;
        PathBound = pathBound;
        ReachBound = ReachEvidence.Missing(test);
    }

    /// <summary>The bound with every segment at its maximum rate.</summary>
    public Figure SumBound { get; internal init; }

    /// <summary>The bound along the worst single path.</summary>
    public Figure PathBound { get; internal init; }

    /// <summary>
    /// The most that the scale factor by reach can be. It needs the tests' reach, but no limit on any repetition.
    /// </summary>
    public Figure ReachBound { get; internal init; }

    /// <summary>The sum over only the segments whose rates are bounded. S can be any amount above it.</summary>
    public double PartialSumBound { get; internal init; }

    /// <summary>The same sum along the worst path, or null for a table. S can be any amount above it.</summary>
    public double? PartialPathBound { get; internal init; }

    /// <summary>What has no known limit, greatest effect first.</summary>
    public ImmutableArray<MissingLimit> Unbounded { get; internal init; } = [];

    /// <summary>
    /// The field's rates that are above their maxima, furthest above first. Any withdraws both bounds.
    /// </summary>
    public ImmutableArray<ExceededRate> Exceeded { get; internal init; } = [];

    /// <summary>Every segment, in the test profile's order.</summary>
    public ImmutableArray<BoundedSegment> Segments { get; internal init; } = [];

    /// <summary>What the bounds take on the user's word.</summary>
    public ImmutableArray<string> Assumptions { get; internal init; } = [];

    /// <summary>What weakens the result.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The tightest bound on S, or null if there is none.</summary>
    public double? Tightest => PathBound.Value ?? SumBound.Value;

    /// <summary>The test profile.</summary>
    internal SegmentTable Test { get; }

    /// <summary>
    /// Whether any repetition is taken at its mean in the tests, so that the bounds on S are only estimates.
    /// </summary>
    internal bool AssumesMeans { get; init; }

    /// <summary>The field profile that has been held against the maximum rates, if any.</summary>
    internal SegmentTable? Field { get; init; }

    /// <summary>The limits in use that are not proved, each with a note of where it came from.</summary>
    internal ImmutableArray<LimitEntry> StatedLimits { get; init; } = [];

    /// <summary>
    /// Drafts the entries of a limits file: the limits given, and a blank entry for each that would help. It is null
    /// for a table.
    /// </summary>
    internal Func<ImmutableArray<LimitEntry>>? Template { get; init; }

    /// <summary>
    /// Holds a field profile's rates against the maximum rates. If any is exceeded, the result has no bounds, and
    /// <see cref="Exceeded"/> names the segments.
    /// </summary>
    /// <exception cref="BadInputException">The profile is empty or unrelated, or its rates are not known.</exception>
    public WorstCase HeldAgainst(SegmentTable field) => FieldCheck.Apply(this, field);

    /// <summary>Writes a limits file to fill in. It keeps the limits that the analysis was given.</summary>
    public void WriteLimits(string path)
    {
        if (Template is null)
        {
            throw new BadInputException(
                $"{Test.Name} is a table, whose limits are its 'max_rate' column. Fill that in instead."
            );
        }

        var entries = Template();
        new LimitsFile(path, entries).Write();
    }
}

/// <summary>One segment's part in the worst case.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="TestRate">
/// Its executions per test demand, with module tests added: q(j) + x(j)/T. It is 0 if no test ran it.
/// </param>
/// <param name="MaxRate">qmax(j), the most that it can run per demand, or null if that is unbounded.</param>
/// <param name="Weight">
/// What each execution per demand adds to S: its share of the code's length, L(j)/L, divided by the test rate. It is 0
/// for a segment that cannot run.
/// </param>
/// <param name="PathRate">Its rate on the worst path.</param>
public sealed record BoundedSegment(
    SegmentInfo Segment,
    double TestRate,
    double? MaxRate,
    double Weight,
    double PathRate
)
{
    /// <summary>
    /// Its term of the sum bound, or null if that is unbounded. A segment with no weight adds 0 however often it runs.
    /// </summary>
    public double? Contribution => Weight == 0 ? 0 : Weight * MaxRate;

    /// <summary>r(j): the tests that entered it, with module tests added. Null if that is not known.</summary>
    public double? TestReach { get; internal init; }

    /// <summary>Its term of the bound by reach. Null if the test profile has no reach.</summary>
    public double? ReachContribution { get; internal init; }
}

/// <summary>A segment that ran more often in the field than the worst case allows.</summary>
public sealed class ExceededRate
{
    internal ExceededRate(SegmentInfo segment, double fieldRate, double maxRate)
    {
        Segment = segment;
        FieldRate = fieldRate;
        MaxRate = maxRate;
    }

    /// <summary>The segment.</summary>
    public SegmentInfo Segment { get; }

    /// <summary>Its executions per demand in the field.</summary>
    public double FieldRate { get; }

    /// <summary>The most that the worst case allows. It is 0 for code that the test profile does not have.</summary>
    public double MaxRate { get; }

    /// <summary>Whether the test profile has the segment.</summary>
    internal bool IsInTest { get; init; }
}

/// <summary>A loop, recursion or call that has no known limit.</summary>
/// <param name="Kind">What kind of limit it needs.</param>
/// <param name="Key">Its name in a limits file.</param>
/// <param name="Segment">Where it is.</param>
/// <param name="Why">Why it needs one.</param>
/// <param name="ObservedMean">Its mean in the test profile, if a test got there.</param>
/// <param name="Effect">
/// What the code that it repeats would add to S, with every unknown limit at its observed mean.
/// </param>
public sealed record MissingLimit(
    LimitKind Kind,
    string Key,
    SegmentInfo Segment,
    string Why,
    double? ObservedMean,
    double Effect
);

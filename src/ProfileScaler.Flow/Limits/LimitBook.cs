using System.Globalization;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Flow.Limits;

/// <summary>
/// The record of the limits that an analysis rests on or lacks. It looks up what the user has stated, lists each limit
/// so that a report can show it, and refuses one that the recorded profile already exceeds.
/// </summary>
internal sealed class LimitBook
{
    /// <summary>The factor by which a count may exceed what is allowed, for the sake of rounding.</summary>
    private const double RoundingTolerance = 1 + 1e-9;

    /// <summary>The counters of a running process are read one after another, so they can be out of step.</summary>
    private const double IncompleteProfileTolerance = 1.01;

    private readonly Profile profile;
    private readonly FlowOptions options;
    private readonly Dictionary<LimitName, double> limitsInFile = [];
    private readonly HashSet<LimitName> used = [];

    public LimitBook(Profile profile, FlowOptions options)
    {
        this.profile = profile;
        this.options = options;
        foreach (var entry in options.Limits?.Entries ?? [])
        {
            // A limit that is null states nothing, and a mark that is false is read as null. LimitsReader has already
            // refused a file that names one limit twice.
            if (entry.Limit is not null)
            {
                limitsInFile.Add(new LimitName(entry.Kind, entry.Key), entry.Limit.Value);
                FileHasMarks |= entry.IsMark;
            }
        }
    }

    /// <summary>T, the number of demands in the recorded profile.</summary>
    public double Demands => profile.Demands;

    /// <summary>The number of processes that were recorded, each of which ran its own initialisation.</summary>
    public long Processes => Math.Max(1, profile.Processes);

    /// <summary>The bound to assume for every loop that has no other, if the user gave one.</summary>
    public long? AssumedLoopBound => options.AssumedLoopBound;

    /// <summary>Whether repetition with no other limit is taken at its observed mean.</summary>
    public bool AssumesMeans => options.AssumeObservedMeans;

    /// <summary>Whether the limits file marks any code as defensive or as initialisation.</summary>
    public bool FileHasMarks { get; }

    /// <summary>Each limit that is stated, assumed or missing, in the order met. Proved ones are not listed.</summary>
    public List<Bound> Bounds { get; } = [];

    /// <summary>The keys of the file's limits that have matched no place in the program.</summary>
    public IEnumerable<string> Unused => limitsInFile.Keys.Where(name => !used.Contains(name)).Select(name => name.Key);

    /// <summary>The rate of set-up code: once in each process, or as often as it ran if that is more.</summary>
    public double SetUpRate(long observedRuns) => Math.Max(Processes, observedRuns) / Demands;

    /// <summary>The place for a limit on a method's calls per demand.</summary>
    public LimitSite CallsSite(Routine routine, int segment, string why) =>
        new(LimitKind.Calls, routine.Key, routine, segment, ObservedMean: routine.Entries / Demands, why);

    /// <summary>
    /// Lists and returns the tighter of the limits that the file and a source comment state for a place. If neither
    /// states one, it lists nothing and returns null.
    /// </summary>
    public Bound? AddIfStated(LimitSite site, double? inComment)
    {
        var name = new LimitName(site.Kind, site.Key);
        if (limitsInFile.TryGetValue(name, out var inFile))
        {
            used.Add(name);
            var commentIsTighter = inComment is not null && inComment < inFile;
            if (!commentIsTighter)
            {
                return Add(site, inFile, BoundOrigin.File);
            }
        }

        if (inComment is null)
        {
            return null;
        }

        return Add(site, inComment, BoundOrigin.Comment);
    }

    /// <summary>
    /// Lists and returns a limit that is needed and not known. If means are assumed, it has its mean as its value.
    /// </summary>
    public Bound AddUnknown(LimitSite site)
    {
        // The mean of a recursion is not a depth, so its limit stays unknown, and MaximumCalls multiplies by the mean.
        var takesMean = AssumesMeans && site.Kind != LimitKind.Recursion;

        // What never ran in a test is still taken to run: a method once in the whole profile, and a loop for one trip.
        var least = site.Kind == LimitKind.Calls ? 1 / Demands : 1;
        return takesMean
            ? Add(site, Math.Max(least, site.ObservedMean ?? 0), BoundOrigin.Observed)
            : Add(site, value: null, BoundOrigin.Unknown);
    }

    /// <summary>
    /// The rate of code that ran more often than the model explains. Only an assumption can limit it.
    /// </summary>
    public double RateIfUnexplained(long observedRuns) =>
        AssumesMeans ? observedRuns / Demands : double.PositiveInfinity;

    /// <summary>Lists and returns the assumed bound for a loop, or an unknown one if none is assumed.</summary>
    public Bound AddAssumedOrUnknown(LimitSite loop)
    {
        if (AssumedLoopBound is null)
        {
            return AddUnknown(loop);
        }

        return Add(loop, AssumedLoopBound, BoundOrigin.Assumed);
    }

    /// <summary>Lists a missing limit on the calls of a method, a segment of which ran more than it should.</summary>
    public void AddUnexplainedRuns(Routine routine, int segment) =>
        AddUnknown(CallsSite(routine, segment, "It ran more often than its instrumented callers allow."));

    /// <summary>Whether a recorded count is above what is allowed, by more than the tolerance.</summary>
    public bool Exceeds(double observed, double allowed) => Exceeds(observed, allowed, profile.Complete);

    /// <summary>The same, for the counts of any profile, which may be incomplete.</summary>
    public static bool Exceeds(double observed, double allowed, bool isComplete)
    {
        var tolerance = isComplete ? RoundingTolerance : IncompleteProfileTolerance;
        return observed > allowed * tolerance;
    }

    /// <summary>Refuses a limit that the recorded profile shows to be wrong.</summary>
    /// <param name="bound">The limit.</param>
    /// <param name="observed">How often the code that it limits ran in the whole profile.</param>
    /// <param name="allowed">How often the limit lets that code run in the whole profile.</param>
    /// <exception cref="BadInputException">More ran than the limit allows.</exception>
    public void Require(Bound bound, double observed, double allowed)
    {
        // A mean that stands in for a limit was taken from this profile, so it is no statement for the user to correct.
        if (bound.Origin == BoundOrigin.Observed || !Exceeds(observed, allowed))
        {
            return;
        }

        var observedText = observed.ToString("N0", CultureInfo.InvariantCulture);
        var allowedText = allowed.ToString("#,0.##", CultureInfo.InvariantCulture);
        throw new BadInputException(
            $"The profile exceeds {Describe(bound)} that {SourceOf(bound)} sets on '{bound.Key}': "
                + $"the code ran {observedText} times, where the limit allows {allowedText}. Correct the limit."
        );
    }

    private static string Describe(Bound bound)
    {
        var kind = LimitsFile.Word(bound.Kind);
        if (bound.Kind is LimitKind.Defensive or LimitKind.Initialization)
        {
            return $"the {kind} mark";
        }

        return FormattableString.Invariant($"the {kind} limit of {bound.Value}");
    }

    private string SourceOf(Bound bound) =>
        bound.Origin switch
        {
            BoundOrigin.File => options.Limits!.Path,
            BoundOrigin.Assumed => "--assume-loops",
            _ => "a source comment",
        };

    private Bound Add(LimitSite site, double? value, BoundOrigin origin)
    {
        var bound = new Bound(site, value, origin);
        Bounds.Add(bound);
        return bound;
    }

    /// <summary>What identifies an entry of the limits file.</summary>
    private readonly record struct LimitName(LimitKind Kind, string Key);
}

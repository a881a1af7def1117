using ProfileScaler.Flow.Calls;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Limits;

/// <summary>Looks up the user's limits, holds each against the recorded profile, and keeps a list of what was asked for.</summary>
internal sealed class LimitBook(Profile profile, FlowOptions options)
{
    private readonly Dictionary<(LimitKind, string), double> stated = (options.Limits?.Entries ?? [])
        .Where(entry => entry.Limit is not null)
        .ToDictionary(entry => (entry.Kind, entry.Key), entry => entry.Limit!.Value);

    private readonly HashSet<(LimitKind, string)> used = [];

    public double Demands => profile.Demands;

    public long Processes => Math.Max(1, profile.Processes);

    public long? AssumedLoopBound => options.AssumedLoopBound;

    public bool HasMarks { get; } =
        options.Limits?.Entries.Any(entry => entry is { IsMark: true, Limit: not null }) ?? false;

    public List<Bound> Bounds { get; } = [];

    /// <summary>The file's limits that name nothing which a demand can reach.</summary>
    public IEnumerable<string> Unused => stated.Keys.Where(entry => !used.Contains(entry)).Select(entry => entry.Item2);

    /// <summary>The tighter of the file's limit and the comment's, or null if there is neither.</summary>
    public Bound? Stated(
        LimitKind kind,
        string key,
        Routine routine,
        int segment,
        double? observedMean,
        double? inComment,
        string why
    )
    {
        double? inFile = stated.TryGetValue((kind, key), out var limit) ? limit : null;
        if (inFile is null && inComment is null)
        {
            return null;
        }

        used.Add((kind, key));
        var fromFile = inFile is not null && !(inComment < inFile);
        return Keep(
            new Bound(kind, key, routine, segment, observedMean, why)
            {
                Value = fromFile ? inFile : inComment,
                Origin = fromFile ? BoundOrigin.File : BoundOrigin.Comment,
            }
        );
    }

    public Bound Open(LimitKind kind, string key, Routine routine, int segment, double? observedMean, string why) =>
        Keep(new Bound(kind, key, routine, segment, observedMean, why));

    public Bound Keep(Bound bound)
    {
        Bounds.Add(bound);
        return bound;
    }

    /// <summary>The counters of a process that is still running are read one after another, so they can be a little out of step.</summary>
    public bool Exceeds(double observed, double allowed) => observed > allowed * (profile.Complete ? 1 + 1e-9 : 1.01);

    /// <exception cref="BadInputException">More ran than the limit allows.</exception>
    public void Require(Bound bound, double observed, double allowed)
    {
        if (Exceeds(observed, allowed))
        {
            var source = bound.Origin switch
            {
                BoundOrigin.File => options.Limits!.Path,
                BoundOrigin.Assumed => "--assume-loops",
                _ => "a source comment",
            };
            var claim = bound.Kind is LimitKind.Defensive or LimitKind.Initialization
                ? $"the {LimitsFile.Word(bound.Kind)} mark"
                : FormattableString.Invariant($"the {LimitsFile.Word(bound.Kind)} limit of {bound.Value}");
            throw new BadInputException(
                FormattableString.Invariant(
                    $"The profile exceeds {claim} that {source} sets on '{bound.Key}': the code ran {observed:N0} times, where the limit allows {allowed:#,0.##}. Correct the limit."
                )
            );
        }
    }
}

internal static class Marks
{
    public static double? ValueOf(this ImmutableArray<Mark> marks, MarkKind kind) =>
        marks.Where(mark => mark.Kind == kind).Min(mark => (double?)mark.Value);
}

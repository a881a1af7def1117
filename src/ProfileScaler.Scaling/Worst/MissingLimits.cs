using ProfileScaler.Flow;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Worst;

/// <summary>Ranks the limits that a program lacks, and drafts a file for them.</summary>
internal static class MissingLimits
{
    private const int MostDefensiveCandidates = 50;

    public static ImmutableArray<MissingLimit> Of(
        SegmentTable test,
        ProgramModel program,
        ProgramNetwork flows,
        double[] weights
    )
    {
        // A limit around nothing but plumbing changes no bound. One that is not in the network is kept, to be safe.
        var effects = flows.Effects(weights);
        return
        [
            .. program
                .Book.Bounds.Where(bound => bound.Value is null && effects.GetValueOrDefault(bound, 1) != 0)
                .DistinctBy(bound => (bound.Kind, bound.Key))
                .Select(bound => new MissingLimit(
                    bound.Kind,
                    bound.Key,
                    test.Rows[bound.Row].Segment,
                    bound.Why,
                    bound.ObservedMean,
                    effects.GetValueOrDefault(bound)
                ))
                .OrderByDescending(limit => limit.Effect),
        ];
    }

    public static ImmutableArray<LimitEntry> Template(
        LimitsFile? given,
        ImmutableArray<MissingLimit> missing,
        ProgramModel program,
        List<BoundedSegment> segments
    )
    {
        var needed = missing.Select(limit => new LimitEntry(limit.Kind, limit.Key, null)
        {
            Where = limit.Segment.Place,
            ObservedMean = limit.ObservedMean,
            Note = limit.Why,
        });
        var assumed = program
            .Book.Bounds.Where(bound => bound.Origin == BoundOrigin.Assumed)
            .Select(bound => new LimitEntry(bound.Kind, bound.Key, null)
            {
                Where = segments[bound.Row].Segment.Place,
                ObservedMean = bound.ObservedMean,
                Note = bound.Why,
            });
        var neverTaken = program
            .Reached.Where(routine => routine.Counts[0] > 0)
            .SelectMany(
                routine =>
                    RoutineLimits
                        .Markable(routine)
                        .Where(place => routine.Counts[place.Segment] == 0 && routine.Counts[place.Decision] > 0),
                (routine, place) => (place.Key, Row: segments[routine.RowNear(place.Segment)])
            )
            .Where(place => place.Row.Weight > 0)
            .OrderByDescending(place => place.Row.Contribution)
            .Take(MostDefensiveCandidates)
            .Select(place => new LimitEntry(LimitKind.Defensive, place.Key, null)
            {
                Where = place.Row.Segment.Place,
                Note = "No test ran it. Mark it only if no input can.",
            });
        var kept = given?.Entries ?? [];
        return
        [
            .. kept.Where(entry => entry.Limit is not null)
                .Concat(needed)
                .Concat(assumed)
                .Concat(neverTaken)
                .Concat(kept)
                .DistinctBy(entry => (entry.Kind, entry.Key)),
        ];
    }
}

using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>The share of the field's demands that run code which no test ran.</summary>
/// <param name="Share">The share, or an upper bound on it.</param>
/// <param name="IsExact">Whether it is the share itself.</param>
/// <remarks>
/// A profile that keeps the segments of all its demands gives the share exactly. Otherwise the demands that are kept
/// are counted, and <see cref="UntestedEntries"/> bounds the others. No part of the sum can fall when a test is
/// deleted.
/// </remarks>
internal sealed record UntestedDemands(double Share, bool IsExact)
{
    /// <param name="field">The field profile.</param>
    /// <param name="segments">The segments in scope.</param>
    /// <param name="confidence">The level at which a share that was sampled is bounded.</param>
    public static UntestedDemands Of(SegmentTable field, ImmutableArray<ComparedSegment> segments, double confidence)
    {
        var ofAll = OfUntested(field, segments, confidence);
        if (!segments.Any(row => row.NeverTested && row.UseIsAssumed))
        {
            return ofAll;
        }

        // Many more demands may enter a segment whose use is assumed than do, so its share can be the tighter bound.
        var ofMeasured = OfUntested(field, KeepUntested(segments, row => !row.UseIsAssumed), confidence);
        var assumed = KeepUntested(segments, row => row.UseIsAssumed);
        var ofAssumed = UntestedEntries.Share(field, assumed, row => ShareAtMost(field, row, confidence));
        return new UntestedDemands(Math.Min(ofAll.Share, ofMeasured.Share + ofAssumed), IsExact: false);
    }

    /// <summary>The segments as they would be if all but some had been tested.</summary>
    public static ImmutableArray<ComparedSegment> KeepUntested(
        ImmutableArray<ComparedSegment> segments,
        Func<ComparedSegment, bool> staysUntested
    ) => [.. segments.Select(row => row.NeverTested && !staysUntested(row) ? row with { TestRate = 1 } : row)];

    private static double ShareAtMost(SegmentTable field, ComparedSegment row, double confidence)
    {
        if (field.ReachBasis is { IsSample: true, Demands: long followed })
        {
            return Math.Min(row.FieldRate, SampleBound.Mean(row.FieldReachShare, followed, confidence));
        }

        // Code that ran only outside demands may serve one with each execution.
        return MayBeOnlyOutside(field.Recording!, row) ? Math.Min(1, row.FieldRate) : row.FieldReachShare;
    }

    private static bool MayBeOnlyOutside(Profile field, ComparedSegment row) =>
        Math.Round(row.FieldReachShare * field.Demands) <= field.Processes;

    private static UntestedDemands OfUntested(
        SegmentTable field,
        ImmutableArray<ComparedSegment> segments,
        double confidence
    )
    {
        var untested = segments.Where(row => row.NeverTested).ToList();
        if (untested.Count == 0)
        {
            return new UntestedDemands(Share: 0, IsExact: true);
        }

        if (field.ReachBasis is { IsSample: true, Demands: not null })
        {
            var ofSample = UntestedEntries.Share(field, segments, row => ShareAtMost(field, row, confidence));
            return new UntestedDemands(Math.Min(1, ofSample), IsExact: false);
        }

        // A demand for which an assembly was not instrumented may have run its untested code too.
        var isAllCounted = field.HasReach && SegmentClassBounds.SampleSize(field) == field.Demands;
        if (isAllCounted && field.Recording is { KeptDemands.IsEmpty: false })
        {
            return FromKeptDemands(field, segments, untested);
        }

        var share = Math.Min(1, UntestedEntries.Share(field, segments, row => row.FieldReachShare));
        return new UntestedDemands(share, IsExact: isAllCounted && share == untested.Max(row => row.FieldReachShare));
    }

    private static UntestedDemands FromKeptDemands(
        SegmentTable field,
        ImmutableArray<ComparedSegment> segments,
        List<ComparedSegment> untested
    )
    {
        var recording = field.Recording!;
        var (keptThatEnter, keptEntries) = CountKept(recording, [.. untested.Select(row => row.Segment.Id)]);
        var demands = (double)recording.Demands;
        double ShareOfOthers(ComparedSegment row) =>
            Math.Max(0, Math.Round(row.FieldReachShare * demands) - keptEntries.GetValueOrDefault(row.Segment.Id))
            / demands;

        var notKept = Math.Max(0, 1 - (recording.KeptDemands.Length / demands));
        var ofOthers = Math.Min(notKept, UntestedEntries.Share(field, segments, ShareOfOthers));

        // Code that ran only outside demands may have served them, as a queue's worker does: one for each execution.
        // The loop in Main that makes the demands is not such code.
        var ofMain = MainSegments(recording);
        bool RanOnlyOutside(ComparedSegment row) =>
            !keptEntries.ContainsKey(row.Segment.Id) && MayBeOnlyOutside(recording, row);
        var outside = untested
            .Where(RanOnlyOutside)
            .Where(row => !ofMain.Contains(row.Segment.Id))
            .Sum(row => row.FieldRate);

        return new UntestedDemands(
            Math.Min(1, (keptThatEnter / demands) + ofOthers + outside),
            IsExact: ofOthers + outside == 0
        );
    }

    /// <summary>How many kept demands enter any untested segment, and how many enter each segment.</summary>
    private static (long Untested, Dictionary<string, long> BySegment) CountKept(
        Profile field,
        HashSet<string> untested
    )
    {
        var idsByMap = field.Assemblies.ToDictionary(build => build.Packed.Id, build => build.SegmentIds());
        var bySegment = new Dictionary<string, long>();
        var enterUntested = 0L;
        foreach (var demand in field.KeptDemands)
        {
            var entered = demand.SegmentIds(idsByMap).ToHashSet();
            enterUntested += entered.Overlaps(untested) ? 1 : 0;
            foreach (var id in entered)
            {
                bySegment[id] = bySegment.GetValueOrDefault(id) + 1;
            }
        }

        return (enterUntested, bySegment);
    }

    private static HashSet<string> MainSegments(Profile field)
    {
        // The entry point of an async Main only calls it, so Main is known by its name as well.
        static bool IsMain(MethodMap method) =>
            method.Kind != MethodKind.Nested
            && (method.IsEntryPoint || method.Name.Split('.')[^1] is "Main" or "<Main>$");
        var ids =
            from build in field.Assemblies
            from method in build.Map.Methods.Where(IsMain)
            from index in Enumerable.Range(0, method.Segments.Length)
            select build.Map.SegmentId(method, index);
        return [.. ids];
    }
}

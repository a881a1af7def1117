using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Methods;
using ProfileScaler.Scaling.Carrying.Pairing;

namespace ProfileScaler.Scaling.Carrying.Calls;

/// <summary>All the places where one upcoming method makes the same call.</summary>
/// <param name="caller">The method.</param>
/// <param name="call">The call, as it is at the first of the places.</param>
/// <param name="segments">For each place, the segment that runs as often as it does.</param>
internal sealed class CallSites(UpcomingMethod caller, Call call, List<int> segments)
{
    public UpcomingMethod Caller => caller;

    public Call Call => call;

    public List<int> Segments => segments;

    /// <summary>The calls that the caller's measured calls lead to.</summary>
    public Use Carried => field ??= Use.Sum(segments.Select(caller.CarriedUse));

    /// <summary>The calls that the caller's added calls lead to.</summary>
    public Use Induced => Use.Sum(segments.Select(caller.AddedUse));

    public long InTest => segments.Sum(segment => caller.Routine.Counts[segment]);

    public static IEnumerable<CallSites> AllIn(UpcomingMethod caller)
    {
        var alike = PlacesIn(caller.Routine)
            .GroupBy(place => (place.Call.Target, place.Call.Kind, place.Call.Receiver));
        return alike.Select(places => new CallSites(caller, places.First().Call, [.. places.Select(at => at.Segment)]));
    }

    /// <summary>The part of <see cref="Carried"/> that the caller's earlier versions did not make.</summary>
    public Use Novel(RecordedProgram fieldProgram, Renames renames)
    {
        var changed = caller.Versions.Where(version => !version.Counterpart.IsUnchanged);
        return Use.Sum(changed.Select(version => NovelIn(version, fieldProgram, renames)));
    }

    private static IEnumerable<(Call Call, int Segment)> PlacesIn(Routine routine)
    {
        foreach (var (index, segment) in routine.Map.Segments.Index())
        {
            foreach (var each in segment.Calls.Where(each => each.Kind != CallKind.CombineDelegates))
            {
                // A delegate that is cached is made only once, but used whenever the segment before finds it there.
                var isCached = each.Kind == CallKind.CreateDelegate && index > 0 && segment.Length == 0;
                yield return (each, isCached ? index - 1 : index);
            }
        }
    }

    /// <summary>
    /// Whether an earlier segment's calls belong to this version, and not to code that has moved apart.
    /// </summary>
    private static Func<int, bool> OwnSegments(MethodDiff diff)
    {
        var steps = diff.IsWhole ? diff.GivenAway : diff.KeptSteps;
        var ofSteps = steps.Where(step => step.Callees.Count > 0).SelectMany(step => step.Parts);
        var segmentsOfSteps = ofSteps.Select(part => part.Segment).ToHashSet();
        return segment => segmentsOfSteps.Contains(segment) != diff.IsWhole;
    }

    private Use NovelIn(CarriedVersion version, RecordedProgram fieldProgram, Renames renames)
    {
        var earlier = version.Counterpart.Earlier;
        var isOwn = OwnSegments(version.Counterpart.Diff!);
        var oldSegments = PlacesIn(earlier)
            .Where(place => renames.AreOneMethod(place.Call.Target, call.Target) && isOwn(place.Segment))
            .Select(place => place.Segment)
            .ToList();

        // The use of plumbing is only bounded, so a call that it made before, as of Dispose, would seem to have grown.
        bool IsCompared(Routine routine, int segment) =>
            oldSegments.Count == 0 || routine.Map.Segments[segment].Length > 0;

        var now = Use.Sum(
            segments.Where(each => IsCompared(caller.Routine, each)).Select(each => version.Segments[each].Use)
        );
        var before = Use.Sum(
            oldSegments.Where(each => IsCompared(earlier, each)).Select(each => fieldProgram.UseOf(earlier, each))
        );
        return now.WithRate(now.ExcessOver(before));
    }
}

using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Scaling.StartUp;

/// <summary>
/// Finds code that seems to make an object on its first use in a process, as a pool or a cache does. Like the code of
/// <see cref="OncePerProcess"/>, it looks thinly tested where each field demand is a process and the tests share one.
/// </summary>
/// <remarks>
/// A map cannot prove this, so the counts are the sign: the code constructs something, most of the field's processes
/// ran it, each exactly once, and hardly any test did. <see cref="FilledCaches"/> has a second sign. The rules are this
/// project's own. Where they are wrong, a plan's bound errs high, and the code is listed later than it should be.
/// </remarks>
internal static class FirstUse
{
    private const double LeastFieldShare = 0.5;

    /// <summary>A pool makes a few more objects when tests nest their use of it.</summary>
    private const double MostTestsInProcess = 10;

    /// <summary>In fewer processes than this, to run exactly once in each is no sign of anything.</summary>
    private const long LeastFieldProcesses = 10;

    /// <summary>The ids of the field's segments that one more test would probably not run again.</summary>
    /// <param name="test">The test profile, restated on the field build's segments.</param>
    /// <param name="field">The field profile.</param>
    public static HashSet<string> Of(SegmentTable test, SegmentTable field)
    {
        var demandsAreProcesses = field.HasFlowGraph && field.Recording!.Processes >= field.Recording.Demands;
        if (test.Recording is not { } tests || tests.Processes >= tests.Demands || !demandsAreProcesses)
        {
            return [];
        }

        return [.. MadeOnce(test, field), .. FilledCaches.Of(test, field)];
    }

    private static IEnumerable<string> MadeOnce(SegmentTable test, SegmentTable field)
    {
        var (tests, use) = (test.Recording!, field.Recording!);
        if (use.Processes < LeastFieldProcesses)
        {
            return [];
        }

        var testShareLimit = LeastFieldShare / Gap.UnderTestedRatio;
        var mostTests = Math.Min(MostTestsInProcess * tests.Processes, testShareLimit * tests.Demands);
        var barelyTested = test.Rows.Where(row => row.Reach > 0 && row.Reach <= mostTests);
        var onceInMost = field.Rows.Where(row => row.Count == row.Reach && row.ReachShare >= LeastFieldShare);

        HashSet<string> ids = [.. barelyTested.Select(row => row.Segment.Id)];
        ids.IntersectWith(onceInMost.Select(row => row.Segment.Id));
        return use.Assemblies.SelectMany(build => ThatConstruct(build.Map, ids));
    }

    /// <summary>The segments that call a constructor, or whose method constructs and runs as rarely.</summary>
    private static IEnumerable<string> ThatConstruct(AssemblyMap map, HashSet<string> ids)
    {
        foreach (var method in map.Methods)
        {
            var constructs = IsConstructor(method.Signature) || method.Segments.Any(CallsConstructor);
            var isFactory = constructs && ids.Contains(map.SegmentId(method, 0));
            foreach (var (index, segment) in method.Segments.Index())
            {
                var id = map.SegmentId(method, index);
                if (ids.Contains(id) && (isFactory || CallsConstructor(segment)))
                {
                    yield return id;
                }
            }
        }
    }

    private static bool CallsConstructor(Segment segment) => segment.Calls.Any(call => IsConstructor(call.Target));

    private static bool IsConstructor(string signature) => signature.Contains("::.ctor(", StringComparison.Ordinal);
}

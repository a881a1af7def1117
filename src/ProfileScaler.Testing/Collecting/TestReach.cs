using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Testing.Collecting;

/// <summary>Counts the tests that entered each segment, where each test is one demand.</summary>
/// <remarks>
/// Each call of a test method is followed. A runner can make many calls for one test, as it does for a property or a
/// repeated test, and does not say which belong together. If c calls make t tests, and m of the calls miss a segment,
/// then at most m tests missed it. So at least t − m entered it, and at least one if any call did. That is exact when
/// each test is one call, and errs low otherwise.
/// </remarks>
/// <param name="segmentsByMap">The number of segments in each build that is counted.</param>
internal sealed class TestReach(IReadOnlyDictionary<string, int> segmentsByMap)
{
    private readonly Dictionary<string, long[]> enteredByMap = segmentsByMap.ToDictionary(
        build => build.Key,
        build => new long[build.Value]
    );

    private readonly Dictionary<string, EnteringCalls> groupByMap = segmentsByMap.ToDictionary(
        build => build.Key,
        build => new EnteringCalls(build.Value)
    );

    /// <summary>Adds one project's tests.</summary>
    /// <param name="calls">The calls of its test methods that are evidence.</param>
    /// <param name="outcomes">What the runner reported.</param>
    /// <param name="children">The processes that its tests started, and whose counts are evidence.</param>
    public void Add(
        IReadOnlyList<FollowedCall> calls,
        IEnumerable<TestOutcome> outcomes,
        IEnumerable<RecordedProcess> children
    )
    {
        var childrenOfCall = children.ToLookup(child => StarterOf(child, calls));
        var tests = outcomes.Where(outcome => outcome.Verdict is Verdict.Passed or Verdict.Failed).ToList();
        var testsOfMethod = tests.CountBy(outcome => outcome.Method).ToDictionary();

        // Calls whose method the runner reports under another name make one group, with all the tests that are left.
        var groups = calls.ToLookup(call => KnownMethod(call, testsOfMethod));
        var testsLeft = tests.Count(outcome => !groups.Contains(outcome.Method));
        foreach (var group in groups)
        {
            foreach (var call in group)
            {
                NoteSegmentsOf(call, childrenOfCall[call]);
            }

            EndGroup(group.Count(), group.Key is null ? testsLeft : testsOfMethod[group.Key]);
        }
    }

    /// <summary>The reach of one build, over a suite of so many tests.</summary>
    public ReachCounts Of(AssemblyCounts build, long tests)
    {
        // What a suite runs outside its tests is fixture work by design, and no sign of demands that were missed.
        var reach = new ReachCounts(enteredByMap[build.Packed.Id], tests, ReachCounts.SumOf(build.Counts));
        return reach.WithOutsideWork(build.Counts);
    }

    private static string? KnownMethod(FollowedCall call, Dictionary<string, int> testsOfMethod)
    {
        var method = TestOutcome.MethodIn(call.Method);
        return testsOfMethod.ContainsKey(method) ? method : null;
    }

    // Of several open tests, the oldest is taken. A long test's many children are then not spread over short tests.
    private static FollowedCall? StarterOf(RecordedProcess child, IEnumerable<FollowedCall> calls) =>
        calls.Where(child.StartedDuring).MinBy(call => call.Began);

    private static List<int> SegmentsThatRan(ModuleSnapshot module) =>
        [.. Enumerable.Range(0, module.Counts.Length).Where(segment => module.Counts[segment] > 0)];

    // Segments of any other build are passed over.
    private void NoteSegmentsOf(FollowedCall call, IEnumerable<RecordedProcess> children)
    {
        foreach (var set in call.Entered)
        {
            groupByMap.GetValueOrDefault(set.MapId)?.Add(call, set.Segments());
        }

        foreach (var module in children.SelectMany(child => child.Snapshot!.Modules))
        {
            groupByMap.GetValueOrDefault(module.MapId)?.Add(call, SegmentsThatRan(module));
        }
    }

    private void EndGroup(int calls, int reportedTests)
    {
        var tests = Math.Min(calls, reportedTests);
        foreach (var (mapId, group) in groupByMap)
        {
            var reach = enteredByMap[mapId];
            group.EndGroup(
                (segment, entered) =>
                {
                    var missed = calls - entered;
                    reach[segment] += tests == 0 ? 0 : Math.Max(1, tests - missed);
                }
            );
        }
    }
}

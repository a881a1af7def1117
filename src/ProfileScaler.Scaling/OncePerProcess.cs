using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Scaling;

/// <summary>
/// Finds start-up code. Where each field demand is a process, every demand runs it anew. A suite whose tests share a
/// process runs it once, however many tests are added.
/// </summary>
/// <remarks>
/// The maps show static constructors, and the methods that only they call. Code that fills a cache on first use shows
/// only in the counts: it runs just as often in each field demand as in the whole suite, and the demands that enter
/// it are exactly those that enter some code which many more tests reach. To take too much for start-up code only
/// withholds credit from a new test.
/// </remarks>
internal static class OncePerProcess
{
    /// <summary>Two segments can have the same few demands by chance.</summary>
    private const int FewestDemands = 5;

    /// <summary>How many times as many tests must reach the code that leads to a first use.</summary>
    private const int ManyMoreTests = 10;

    /// <summary>The ids of the field's segments that one more test would not run again.</summary>
    public static HashSet<string> NotRepeatedBy(SegmentTable test, SegmentTable field)
    {
        var testsShareProcesses = test.Recording is { } tests && tests.Processes < tests.Demands;
        if (!testsShareProcesses || !field.HasFlowGraph)
        {
            return [];
        }

        var maps = field.Recording!.Assemblies.Select(build => build.Map).ToList();
        var startUp = StartUpMethods(maps);
        var ids =
            from map in maps
            from method in map.Methods
            where startUp.Contains(method.Signature)
            from index in Enumerable.Range(0, method.Segments.Length)
            select map.SegmentId(method, index);
        var demandsAreProcesses = field.Recording.Processes >= field.Recording.Demands;
        return demandsAreProcesses ? [.. ids, .. FirstUses(test, field)] : [.. ids];
    }

    private static IEnumerable<string> FirstUses(SegmentTable test, SegmentTable field)
    {
        var testRows = test.Rows.ToDictionary(row => row.Segment.Id);
        var demandsOf = DemandSignatures(field.Recording!);
        var shared =
            from inField in field.Rows
            where inField.Reach >= FewestDemands && demandsOf.ContainsKey(inField.Segment.Id)
            let inTest = testRows.GetValueOrDefault(inField.Segment.Id)
            where inTest?.Reach > 0
            group (InTest: inTest, InField: inField) by demandsOf[inField.Segment.Id];
        foreach (var sameDemands in shared)
        {
            var mostTests = sameDemands.Max(pair => pair.InTest.Reach);
            foreach (var (inTest, inField) in sameDemands)
            {
                var isRareInTest =
                    inTest.Reach <= test.Recording!.Processes && inTest.Reach * ManyMoreTests <= mostTests;
                var doesSameWork = (double?)inTest.Count / inTest.Reach == (double?)inField.Count / inField.Reach;
                if (isRareInTest && doesSameWork)
                {
                    yield return inField.Segment.Id;
                }
            }
        }
    }

    /// <summary>For each segment, a hash of the list of kept demands that entered it.</summary>
    private static Dictionary<string, ulong> DemandSignatures(Profile field)
    {
        var idsByMap = field.Assemblies.ToDictionary(build => build.Packed.Id, build => build.SegmentIds());
        var signatures = new Dictionary<string, ulong>();
        foreach (var (index, demand) in field.KeptDemands.Index())
        {
            var number = BitConverter.GetBytes(index);
            foreach (var id in demand.SegmentIds(idsByMap))
            {
                signatures[id] = Checksum.Append(
                    signatures.GetValueOrDefault(id, Checksum.Empty),
                    number,
                    number.Length
                );
            }
        }

        return signatures;
    }

    private static HashSet<string> StartUpMethods(List<AssemblyMap> maps)
    {
        var methods = maps.SelectMany(map => map.Methods).ToList();
        var calls =
            from method in methods
            from call in method.Segments.SelectMany(segment => segment.Calls)
            select (Caller: method.Signature, Call: call);
        var callsTo = calls.ToLookup(each => each.Call.Target);
        var calleesOf = calls.ToLookup(each => each.Caller, each => each.Call.Target);

        var startUp = methods
            .Where(method => method.Kind == MethodKind.Initializer)
            .Select(method => method.Signature)
            .ToHashSet();
        var pending = new Stack<string>(startUp);
        while (pending.TryPop(out var caller))
        {
            foreach (var callee in calleesOf[caller].Where(callee => !startUp.Contains(callee)))
            {
                // A delegate that is made at start-up is called later.
                if (callsTo[callee].All(each => startUp.Contains(each.Caller) && each.Call.Kind == CallKind.Direct))
                {
                    startUp.Add(callee);
                    pending.Push(callee);
                }
            }
        }

        return startUp;
    }
}

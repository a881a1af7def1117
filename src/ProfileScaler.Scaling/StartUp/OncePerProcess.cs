using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.StartUp;

/// <summary>
/// Finds start-up code: static constructors, and the methods that only they call. Where each field demand is a process,
/// every demand runs it anew. A suite whose tests share a process runs it once, however many tests are added.
/// </summary>
internal static class OncePerProcess
{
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
        return [.. ids];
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

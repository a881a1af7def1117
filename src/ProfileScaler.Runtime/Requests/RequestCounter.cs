using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Reach;

namespace ProfileScaler.Runtime.Requests;

/// <summary>
/// Counts each HTTP request as a call of a demand method that has no code, in a module of its own. T, reach, windows
/// and the journal of tests then work as they do for any other demand method.
/// </summary>
/// <remarks>
/// The call is counted as the request begins, so that it falls within the test that made it. But a request in flight
/// has done only some of its work, and to divide by it would make rates too low. So a snapshot of a process that runs
/// on gives only the requests that have ended. A request that is left out is no demand, and its work is still counted.
/// </remarks>
internal sealed unsafe class RequestCounter
{
    private static readonly object Gate = new();
    private static RequestCounter? current;

    [ThreadStatic]
    private static long* slab;

    private readonly List<string> excludedPaths;
    private readonly ModuleCounters demands;
    private readonly ModuleCounters leftOut;

    /// <summary>Reports to the recorder as a hook does. Null unless demands are followed.</summary>
    private readonly Func<int, int, IntPtr>? enter;

    /// <summary>What ends the request that the calling code works for. Null if that request is no demand.</summary>
    private readonly AsyncLocal<Action?> endOfRequest = new();

    private long ended;

    private RequestCounter(RequestSettings settings)
    {
        excludedPaths = settings.ExcludedPaths;
        demands = Recorder.Add(settings.Demands);
        leftOut = Recorder.Add(settings.LeftOut);
        enter = Recorder.FollowsDemands ? FollowedModules.Follow(demands.MapId, methodStarts: [0], KeepSlab) : null;
    }

    /// <summary>The process's counter, or null if its requests are not demands.</summary>
    public static RequestCounter? Current => Volatile.Read(ref current);

    /// <summary>The module whose one counter is that of the requests which have begun.</summary>
    public ModuleCounters Demands => demands;

    /// <summary>How many of those have ended.</summary>
    public long Ended => Interlocked.Read(ref ended);

    /// <summary>Every hook calls this. Only the first starts a counter, so no request counts twice.</summary>
    /// <param name="settings">The bytes of <see cref="RequestSettings"/>.</param>
    public static void Start(byte[] settings)
    {
        lock (Gate)
        {
            if (current is not null)
            {
                return;
            }

            Volatile.Write(ref current, new RequestCounter(RequestSettings.Read(settings)));
        }

        // Listening can load an assembly, and so run the host's code, which must not happen under the lock.
        HostingEvents.Listen();
    }

    /// <param name="escapedPath">The path as the server received it, which middleware has not yet changed.</param>
    public void Begin(string escapedPath)
    {
        var isLeftOut = CountIfLeftOut(escapedPath);
        if (isLeftOut)
        {
            // A server in memory can pass on the context of a request that made this one.
            endOfRequest.Value = null;
            return;
        }

        var leave = Recorder.FollowsDemands ? Following.Begin() : null;
        CountDemand();
        endOfRequest.Value = () => EndDemand(leave);

        // The host starts the request's activity only after it has announced the request.
        if (leave is not null)
        {
            Following.Current?.ReadTraceIdLater();
        }
    }

    public void End()
    {
        var end = endOfRequest.Value;
        endOfRequest.Value = null;
        end?.Invoke();
    }

    private static void KeepSlab(IntPtr address) => slab = (long*)address;

    /// <param name="leave">Ends the following of the request. Null if it is not followed.</param>
    private void EndDemand(Func<object?, object?>? leave)
    {
        // A snapshot reads reach before it reads this number, and so never finds more followed demands than demands.
        Interlocked.Increment(ref ended);
        leave?.Invoke(null);
    }

    private void CountDemand()
    {
        if (slab == null && enter is null)
        {
            KeepSlab(demands.Rent(early: null));
        }

        var counter = slab != null ? slab : (long*)enter!(0, 1);
        (*counter)++;
    }

    /// <summary>Counts the request for each glob that matches its path, and returns whether any does.</summary>
    private bool CountIfLeftOut(string escapedPath)
    {
        if (excludedPaths.Count == 0)
        {
            return false;
        }

        var path = Uri.UnescapeDataString(escapedPath);
        var isLeftOut = false;
        for (var glob = 0; glob < excludedPaths.Count; glob++)
        {
            if (PathGlob.Matches(excludedPaths[glob], path))
            {
                var counters = (long*)leftOut.Rent(early: null);
                counters[glob]++;
                isLeftOut = true;
            }
        }

        return isLeftOut;
    }
}

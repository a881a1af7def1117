namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// One demand, from its start to its end, with a <see cref="Visit"/> for each thread that has worked for it. Its lock
/// is held only while counters are read, and only its own threads ask for it.
/// </summary>
/// <param name="ordinal">Its place among the process's demands in order of entry, from 1.</param>
/// <param name="traceId">Its trace id, or "".</param>
internal sealed class FollowedDemand(long ordinal, string traceId)
{
    private readonly Dictionary<Worker, Visit> visits = [];
    private volatile bool hasEnded;
    private volatile bool awaitsTraceId;

    public long Ordinal => ordinal;

    public string TraceId { get; private set; } = traceId;

    public bool HasEnded => hasEnded;

    /// <summary>Has the trace id taken from the first method that the demand enters with one.</summary>
    public void ReadTraceIdLater() => awaitsTraceId = true;

    /// <summary>
    /// Starts or resumes a thread's visit. Null if the demand has ended, so that the work is outside it.
    /// </summary>
    public Visit? Resume(Worker worker)
    {
        lock (visits)
        {
            if (hasEnded)
            {
                return null;
            }

            if (!visits.TryGetValue(worker, out var visit))
            {
                visit = new Visit(this);
                visits.Add(worker, visit);
            }

            visit.Resume();
            return visit;
        }
    }

    public void Watch(Visit visit, WatchedMethod method)
    {
        lock (visits)
        {
            visit.Watch(method);
            if (awaitsTraceId)
            {
                TraceId = TraceIds.Current();
                awaitsTraceId = TraceId.Length == 0;
            }
        }
    }

    public void WatchWhole(Visit visit, WorkerSlab slab)
    {
        lock (visits)
        {
            // The visit of a demand that has ended is paused for good, so nothing would end the watch.
            if (!hasEnded)
            {
                visit.WatchWhole(slab);
            }
        }
    }

    public void Pause(Visit visit)
    {
        lock (visits)
        {
            visit.Pause();
        }
    }

    /// <summary>Ends the demand and passes on its footprint, unless it has ended already. It never throws.</summary>
    /// <param name="take">Called under the lock, so that a second caller returns only when it is done.</param>
    public void End(Action<Footprint> take)
    {
        try
        {
            lock (visits)
            {
                if (!hasEnded)
                {
                    hasEnded = true;
                    take(Gather());
                }

                // A timer or thread that the demand started can hold on to it for ever.
                visits.Clear();
            }
        }
        catch (Exception failure)
        {
            Following.Fail(failure);
        }
    }

    private Footprint Gather()
    {
        var footprint = new Footprint();
        foreach (var visit in visits.Values)
        {
            // A thread that has done its part may not yet have turned to other work.
            visit.Pause();
            visit.AddTo(footprint);
        }

        footprint.Modules.ForEach(module => module.Settle());
        return footprint;
    }
}

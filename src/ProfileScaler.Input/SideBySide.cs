namespace ProfileScaler.Input;

/// <summary>Does long jobs at the same time, and leaves none running when it returns or throws.</summary>
internal static class SideBySide
{
    /// <summary>Does each job on a thread of its own. If any throws, so does this, once all have ended.</summary>
    public static void Run(params IEnumerable<Action> jobs)
    {
        // The pool's threads must stay free, to read the output of the processes for which the jobs wait.
        var started = jobs.Select(job =>
            Task.Factory.StartNew(job, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        );
        Task.WhenAll(started).GetAwaiter().GetResult();
    }

    /// <summary>
    /// Starts the jobs in order, and returns their results in order. If one throws, no more are started, and its
    /// exception is thrown once those under way have ended.
    /// </summary>
    public static T[] Run<T>(int count, int mostAtOnce, Func<int, T> job)
    {
        var results = new T[count];
        var lastTaken = -1;

        int TakeNext() => Interlocked.Increment(ref lastTaken);

        void Work()
        {
            try
            {
                for (var index = TakeNext(); index < count; index = TakeNext())
                {
                    results[index] = job(index);
                }
            }
            finally
            {
                // Unless a job has thrown, all have been taken already.
                Interlocked.Exchange(ref lastTaken, count);
            }
        }

        Run(Enumerable.Repeat(Work, Math.Min(count, mostAtOnce)));
        return results;
    }
}

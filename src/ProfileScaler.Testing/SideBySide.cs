namespace ProfileScaler.Testing;

/// <summary>Does numbered jobs that mostly wait for other processes, a few at a time.</summary>
internal static class SideBySide
{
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

        // Each worker has a thread of its own, since the pool's threads must stay free to read the processes' output.
        var workers = Enumerable
            .Range(0, Math.Min(count, mostAtOnce))
            .Select(_ => Task.Factory.StartNew(Work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        Task.WhenAll(workers).GetAwaiter().GetResult();
        return results;
    }
}

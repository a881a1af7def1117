namespace ProfileScaler.Runtime.Reach;

/// <summary>Finds the moment at which a demand ends, from what its method returns.</summary>
internal static class DemandResult
{
    /// <summary>Calls <paramref name="end"/> when the result's task ends, or at once if it has none.</summary>
    /// <returns>
    /// The result to return. That is the method's own, except for an unfinished <c>ValueTask</c>. Only one party may
    /// wait for that, so the caller gets another with the same outcome.
    /// </returns>
    public static object? WhenDone(object? result, Action end)
    {
        if (result is Task { IsCompleted: false } task)
        {
            After(task, end);
            return result;
        }

        if (result is not null && ValueTasks.Is(result) && !ValueTasks.IsCompleted(result))
        {
            return ValueTasks.Through(result, inner => After(inner, end));
        }

        end();
        return result;
    }

    // The continuation does not look at the task, so an exception that the program ignores stays unobserved.
    private static Task After(Task task, Action end)
    {
        _ = task.ContinueWith(
            _ => end(),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        return task;
    }
}

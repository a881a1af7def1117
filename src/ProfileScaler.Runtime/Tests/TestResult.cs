using System.Reflection;

namespace ProfileScaler.Runtime.Tests;

/// <summary>Finds the moment at which a test ends, and whether it failed, from what its method returns.</summary>
internal static class TestResult
{
    /// <summary>Whether a result stands for work that may still be to come.</summary>
    public static bool EndsLater(object? result) =>
        result is Task { IsCompleted: false } || ValueTasks.Is(result) || FSharpAsyncResult.Is(result);

    /// <summary>Whether a result that does not end later is a task that has failed.</summary>
    public static bool HasFailed(object? result) => result is Task task && (task.IsFaulted || task.IsCanceled);

    /// <summary>
    /// Returns a result like the given one that completes only after <paramref name="end"/> has run, so that the runner
    /// cannot start the next test before this one's end is noted.
    /// </summary>
    /// <param name="result">A result that ends later.</param>
    /// <param name="resume">Called where work starts that the method has only described, as an F# async does.</param>
    /// <param name="end">Told whether the work failed.</param>
    public static object Then(object result, Action resume, Action<bool> end)
    {
        if (result is Task task)
        {
            return ThenTask(task, end);
        }

        return ValueTasks.Is(result)
            ? ValueTasks.Through(result, inner => ThenTask(inner, end))
            : FSharpAsyncResult.Then(result, resume, end);
    }

    private static Task ThenTask(Task task, Action<bool> end)
    {
        var valueType = ValueTypeOf(task);
        if (valueType is null)
        {
            return After(task, end).Unwrap();
        }

        var afterValue = typeof(TestResult).GetMethod(nameof(AfterValue), BindingFlags.NonPublic | BindingFlags.Static);
        return (Task)afterValue!.MakeGenericMethod(valueType).Invoke(null, [task, end])!;
    }

    /// <summary>The T of a task that is or extends <see cref="Task{T}"/>, or else null.</summary>
    private static Type? ValueTypeOf(Task task)
    {
        for (var type = task.GetType(); type is not null; type = type.BaseType)
        {
            if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Task<>))
            {
                return type.GenericTypeArguments[0];
            }
        }

        return null;
    }

    private static Task<T> AfterValue<T>(Task<T> task, Action<bool> end) => After(task, end).Unwrap();

    private static Task<TTask> After<TTask>(TTask task, Action<bool> end)
        where TTask : Task =>
        task.ContinueWith(
            _ =>
            {
                end(HasFailed(task));
                return task;
            },
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
}

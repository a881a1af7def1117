using System.Reflection;

namespace ProfileScaler.Runtime.Tests;

/// <summary>Finds the moment at which a test ends, from what its method returns.</summary>
internal static class TestResult
{
    /// <summary>Returns a result like the given one, which completes only after <paramref name="end"/>, so that the runner cannot go on before it.</summary>
    public static object? Then(object? result, Action end)
    {
        var type = result?.GetType();
        if (result is Task { IsCompleted: false } task)
        {
            while (type is not null && !(type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Task<>)))
            {
                type = type.BaseType;
            }

            return type is null
                ? After(task, end).Unwrap()
                : typeof(TestResult)
                    .GetMethod(nameof(AfterValue), BindingFlags.NonPublic | BindingFlags.Static)
                    .MakeGenericMethod(type.GenericTypeArguments)
                    .Invoke(null, [task, end]);
        }

        // netstandard2.0 has no ValueTask to name.
        if (type is { Namespace: "System.Threading.Tasks", Name: "ValueTask" or "ValueTask`1" })
        {
            var asTask = type.GetMethod("AsTask");
            return type.GetConstructor([asTask.ReturnType]).Invoke([Then(asTask.Invoke(result, null), end)]);
        }

        end();
        return result;
    }

    private static Task<T> AfterValue<T>(Task<T> task, Action end) => After(task, end).Unwrap();

    private static Task<TTask> After<TTask>(TTask task, Action end)
        where TTask : Task =>
        task.ContinueWith(
            _ =>
            {
                end();
                return task;
            },
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
}

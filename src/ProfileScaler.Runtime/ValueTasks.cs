using System.Diagnostics.CodeAnalysis;
using ProfileScaler.Runtime.Trimming;

namespace ProfileScaler.Runtime;

/// <summary>Works on a boxed <c>ValueTask</c> by reflection, since netstandard2.0 has no such type to name.</summary>
internal static class ValueTasks
{
    private const string Plain = "System.Threading.Tasks.ValueTask";
    private const string Generic = "System.Threading.Tasks.ValueTask`1";

    public static bool Is(object? result) =>
        result?.GetType() is { Namespace: "System.Threading.Tasks", Name: "ValueTask" or "ValueTask`1" };

    [DynamicDependency("IsCompleted", Plain, Trimmer.CoreLibrary)]
    [DynamicDependency("IsCompleted", Generic, Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    public static bool IsCompleted(object valueTask) =>
        (bool)valueTask.GetType().GetProperty("IsCompleted")!.GetValue(valueTask)!;

    /// <summary>Turns it into a task, passes that through a function, and makes its own type of the outcome.</summary>
    [DynamicDependency("AsTask", Plain, Trimmer.CoreLibrary)]
    [DynamicDependency("AsTask", Generic, Trimmer.CoreLibrary)]
    [DynamicDependency("#ctor", Plain, Trimmer.CoreLibrary)]
    [DynamicDependency("#ctor", Generic, Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    public static object Through(object valueTask, Func<Task, Task> follow)
    {
        var type = valueTask.GetType();
        var asTask = type.GetMethod("AsTask")!;
        var constructor = type.GetConstructor([asTask.ReturnType])
            ?? throw new MissingMethodException(type.Name, ".ctor");

        // AsTask uses the value up, so everything that can be missing is looked for first.
        var followed = follow((Task)asTask.Invoke(valueTask, null)!);
        return constructor.Invoke([followed]);
    }
}

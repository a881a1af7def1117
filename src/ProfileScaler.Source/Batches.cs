using ProfileScaler.Input;

namespace ProfileScaler.Source;

/// <summary>Shares out many small jobs that do not depend on each other among the processors.</summary>
internal static class Batches
{
    /// <summary>Fewer methods than this are not worth a thread.</summary>
    private const int MethodsInBatch = 1000;

    /// <summary>The result for each method, in order.</summary>
    public static TResult[] ForEachMethod<TMethod, TResult>(IReadOnlyList<TMethod> methods, Func<TMethod, TResult> job)
    {
        var batches = methods.Chunk(MethodsInBatch).ToList();
        var results = SideBySide.Run(batches.Count, Environment.ProcessorCount, index =>
            Array.ConvertAll(batches[index], method => job(method))
        );
        return [.. results.SelectMany(batch => batch)];
    }
}

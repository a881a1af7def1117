using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Finds which segments of a method make up each exception filter and each <c>finally</c>.</summary>
/// <remarks>
/// These are the handlers that run while an exception is still on its way, so a <c>catch</c> is not among them. A fault
/// is a <c>finally</c> that runs only for an exception, and is listed as one.
/// </remarks>
internal static class HandlerFinder
{
    public static ImmutableArray<Handler> In(MethodBlocks method)
    {
        var handlers = new List<Handler>();
        foreach (var clause in method.Method.Body.ExceptionHandlers)
        {
            if (clause.HandlerType == ExceptionHandlerType.Filter)
            {
                handlers.Add(Between(method, HandlerKind.Filter, clause.FilterStart, clause.HandlerStart));
            }
            else if (clause.HandlerType is ExceptionHandlerType.Finally or ExceptionHandlerType.Fault)
            {
                handlers.Add(Between(method, HandlerKind.Finally, clause.HandlerStart, clause.HandlerEnd));
            }
        }

        return [.. handlers];
    }

    // The IL's end is exclusive, and is null for a handler that runs to the end of the method. The result has the
    // indices of the first and the last segment, both included.
    private static Handler Between(MethodBlocks method, HandlerKind kind, Instruction start, Instruction? end)
    {
        var afterLast = end is null ? method.Blocks.Count : method.StartingAt(end).Index;
        return new Handler(kind, method.StartingAt(start).Index, afterLast - 1);
    }
}

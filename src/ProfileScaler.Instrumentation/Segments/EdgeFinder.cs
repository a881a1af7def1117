using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Finds the edges between a method's segments, through filters and handlers too.</summary>
internal static class EdgeFinder
{
    public static List<Edge>[] Find(MethodBlocks method)
    {
        var edges = method.Blocks.Select(_ => new List<Edge>()).ToArray();

        // Inner clauses come before the clauses around them (ECMA-335, II.19).
        var clauses = method.Method.Body.ExceptionHandlers;
        foreach (var block in method.Blocks)
        {
            var guards =
                clauses.Count == 0 || block.Last is null
                    ? []
                    : clauses.Where(clause => Protects(clause, block.Offset)).ToList();
            if (block.Last is { IsLeave: true, Operand: Instruction target })
            {
                AddLeave(method, edges, block, target, guards);
            }
            else
            {
                edges[block.Index].AddRange(method.Successors(block).Select(next => new Edge(next.Index)));
            }

            AddThrow(method, edges[block.Index], guards);
            if (block.Last?.Code == Code.Endfilter)
            {
                var filter = clauses.First(clause =>
                    clause.FilterStart is not null && clause.HandlerStart == block.Last.Next
                );
                edges[block.Index].Add(new Edge(method.StartingAt(filter.HandlerStart).Index));
                AddThrow(
                    method,
                    edges[block.Index],
                    clauses
                        .SkipWhile(clause => clause != filter)
                        .Skip(1)
                        .Where(clause => Protects(clause, filter.TryStart.Offset))
                );
            }
        }

        return [.. edges.Select(list => list.Distinct().ToList())];
    }

    // A leave runs each finally that it passes, and the last of them goes on to the target.
    private static void AddLeave(
        MethodBlocks method,
        List<Edge>[] edges,
        Block block,
        Instruction target,
        List<ExceptionHandler> guards
    )
    {
        List<Block> sources = [block];
        foreach (
            var passed in guards.Where(clause =>
                clause.HandlerType == ExceptionHandlerType.Finally && !Protects(clause, target.Offset)
            )
        )
        {
            sources.ForEach(source => edges[source.Index].Add(new Edge(method.StartingAt(passed.HandlerStart).Index)));
            sources = ExitsOf(method, passed);
        }

        sources.ForEach(source => edges[source.Index].Add(new Edge(method.StartingAt(target).Index)));
    }

    // An exception can reach each handler around the block, but cannot get past a finally without running it.
    private static void AddThrow(MethodBlocks method, List<Edge> edges, IEnumerable<ExceptionHandler> guards)
    {
        foreach (var clause in guards)
        {
            edges.Add(new Edge(method.StartingAt(clause.FilterStart ?? clause.HandlerStart).Index, EdgeKind.Exception));
            if (clause.HandlerType is ExceptionHandlerType.Finally or ExceptionHandlerType.Fault)
            {
                return;
            }
        }
    }

    private static List<Block> ExitsOf(MethodBlocks method, ExceptionHandler clause) =>
        [
            .. method
                .Blocks.Skip(method.StartingAt(clause.HandlerStart).Index)
                .TakeWhile(block => Handles(clause, block.Offset))
                .Where(block =>
                    block.Last?.Code == Code.Endfinally
                    && method
                        .Method.Body.ExceptionHandlers.Where(other => Handles(other, block.Offset))
                        .MaxBy(other => other.HandlerStart.Offset) == clause
                ),
        ];

    private static bool Protects(ExceptionHandler clause, int offset) =>
        offset >= clause.TryStart.Offset && offset < (clause.TryEnd?.Offset ?? int.MaxValue);

    private static bool Handles(ExceptionHandler clause, int offset) =>
        offset >= clause.HandlerStart.Offset && offset < (clause.HandlerEnd?.Offset ?? int.MaxValue);
}

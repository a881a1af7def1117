using Mono.Cecil.Cil;
using Mono.Collections.Generic;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Finds the edges between a method's segments, through filters and handlers too.</summary>
/// <remarks>
/// Any block in a try is taken to be able to throw, an exception may match any catch around it, and a finally may go
/// on to the target of any <c>leave</c> that passes through it. So the graph can hold paths that no run takes, which
/// can only raise a bound. A clause is one try with one catch, filter, finally or fault. A method lists inner clauses
/// before the clauses around them (ECMA-335, II.19), and the code here relies on that order.
/// <para>
/// One order differs from the runtime's. That runs an outer filter before an inner finally, and the graph has the
/// finally first. The path holds the same segments either way, so no count or sum over it changes. A filter that runs
/// again, because that finally throws, is no path of this graph, and the flow analysis limits it apart.
/// </para>
/// </remarks>
internal sealed class EdgeFinder
{
    /// <summary>Nearly all of a map's edges are among these, so they are shared.</summary>
    private static readonly Edge[] CommonEdges = [.. Enumerable.Range(0, 256).Select(target => new Edge(target))];

    private readonly MethodBlocks method;
    private readonly Collection<ExceptionHandler> clauses;
    private readonly List<Edge>[] edges;

    private EdgeFinder(MethodBlocks method)
    {
        this.method = method;
        clauses = method.Method.Body.ExceptionHandlers;
        edges = [.. method.Blocks.Select(_ => new List<Edge>())];
    }

    /// <summary>The edges that leave each block, by the block's index.</summary>
    public static List<Edge>[] Find(MethodBlocks method)
    {
        var finder = new EdgeFinder(method);
        foreach (var block in method.Blocks)
        {
            finder.AddEdgesOf(block);
        }

        return Array.ConvertAll(finder.edges, list => IsPlainlyDistinct(list) ? list : [.. list.Distinct()]);
    }

    private static bool IsPlainlyDistinct(List<Edge> edges) =>
        edges.Count < 2 || (edges.Count == 2 && edges[0] != edges[1]);

    private void AddEdgesOf(Block block)
    {
        var enclosing = ClausesProtecting(block);
        if (block.Last is { IsLeave: true, Operand: Instruction target })
        {
            AddLeaveEdges(block, target, enclosing);
        }
        else
        {
            foreach (var successor in method.Successors(block))
            {
                AddEdge(block, successor, EdgeKind.Normal);
            }
        }

        AddExceptionEdges(block, enclosing);
        if (block.Last?.Code == Code.Endfilter)
        {
            AddFilterEdges(block, endFilter: block.Last);
        }
    }

    /// <summary>
    /// The clauses whose try holds a block, innermost first. A method that jumps back to its first instruction starts
    /// with an empty block, which counts its calls, and is in no try.
    /// </summary>
    private List<ExceptionHandler> ClausesProtecting(Block block)
    {
        if (clauses.Count == 0 || block.Last is null)
        {
            return [];
        }

        return [.. clauses.Where(clause => IsInTry(clause, block.Offset))];
    }

    // A leave runs the finally of each try that it jumps out of, and the last of them goes on to the target.
    private void AddLeaveEdges(Block block, Instruction target, List<ExceptionHandler> enclosing)
    {
        List<Block> sources = [block];
        foreach (var clause in enclosing)
        {
            if (clause.HandlerType == ExceptionHandlerType.Finally && !IsInTry(clause, target.Offset))
            {
                AddEdges(sources, clause.HandlerStart);
                sources = ExitsOfFinally(clause);
            }
        }

        AddEdges(sources, target);
    }

    // An exception can reach each handler in turn, but no catch beyond a finally or fault runs before that has.
    // The blocks of that handler have edges of their own to the clauses further out.
    private void AddExceptionEdges(Block block, IEnumerable<ExceptionHandler> innermostFirst)
    {
        foreach (var clause in innermostFirst)
        {
            AddEdge(block, clause.FilterStart ?? clause.HandlerStart, EdgeKind.Exception);
            if (clause.HandlerType is ExceptionHandlerType.Finally or ExceptionHandlerType.Fault)
            {
                return;
            }
        }
    }

    // A filter either accepts the exception, and its handler runs, or passes it to the later clauses around its try.
    private void AddFilterEdges(Block block, Instruction endFilter)
    {
        var filter = clauses.First(clause => clause.FilterStart is not null && clause.HandlerStart == endFilter.Next);
        AddEdge(block, filter.HandlerStart, EdgeKind.Normal);

        var laterClauses = clauses.Skip(clauses.IndexOf(filter) + 1);
        AddExceptionEdges(block, laterClauses.Where(clause => IsInTry(clause, filter.TryStart.Offset)));
    }

    private void AddEdges(List<Block> sources, Instruction target)
    {
        foreach (var source in sources)
        {
            AddEdge(source, target, EdgeKind.Normal);
        }
    }

    private void AddEdge(Block source, Instruction target, EdgeKind kind) =>
        AddEdge(source, method.StartingAt(target), kind);

    private void AddEdge(Block source, Block target, EdgeKind kind)
    {
        var isCommon = kind == EdgeKind.Normal && target.Index < CommonEdges.Length;
        var edge = isCommon ? CommonEdges[target.Index] : new Edge(target.Index, kind);
        edges[source.Index].Add(edge);
    }

    /// <summary>The blocks that end a finally, leaving out those that end another handler nested in it.</summary>
    private List<Block> ExitsOfFinally(ExceptionHandler clause)
    {
        var first = method.StartingAt(clause.HandlerStart).Index;
        var inHandler = method.Blocks.Skip(first).TakeWhile(block => IsInHandler(clause, block.Offset));
        return
        [
            .. inHandler.Where(block => block.Last?.Code == Code.Endfinally && InnermostHandlerOf(block) == clause),
        ];
    }

    // Of the handlers that hold a block, the innermost is the one that starts last.
    private ExceptionHandler? InnermostHandlerOf(Block block) =>
        clauses.Where(clause => IsInHandler(clause, block.Offset)).MaxBy(clause => clause.HandlerStart.Offset);

    private static bool IsInTry(ExceptionHandler clause, int offset) =>
        IsBetween(clause.TryStart, clause.TryEnd, offset);

    private static bool IsInHandler(ExceptionHandler clause, int offset) =>
        IsBetween(clause.HandlerStart, clause.HandlerEnd, offset);

    // The end is exclusive, and is null for a region that runs to the end of the method.
    private static bool IsBetween(Instruction start, Instruction? end, int offset) =>
        offset >= start.Offset && (end is null || offset < end.Offset);
}

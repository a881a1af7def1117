using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>Proves from IL alone the bounds of loops that count a local from one constant to another.</summary>
internal sealed class CountedLoops(MethodBlocks method, ImmutableArray<Segment> segments)
{
    private readonly SegmentGraph graph = new(segments);

    public static ImmutableArray<Segment> Bound(MethodBlocks method, ImmutableArray<Segment> segments)
    {
        // The loop is tested at its top, or the test jumps back to the top.
        var candidates = (
            from block in method.Blocks
            let test = CounterPatterns.Test(block)
            where test is not null
            from header in new[] { block.Index, method.StartingAt(block.Last!.Targets[0]).Index }.Distinct()
            where header <= block.Index
            select (Header: header, Block: block, Test: test)
        ).ToList();
        if (candidates.Count == 0)
        {
            return segments;
        }

        var loops = new CountedLoops(method, segments);
        var bounds = candidates.ToLookup(
            candidate => candidate.Header,
            candidate => loops.BoundOf(candidate.Header, candidate.Block, candidate.Test)
        );
        return
        [
            .. segments.Select(
                (segment, index) => bounds[index].Min() is { } bound ? segment with { LoopBound = bound } : segment
            ),
        ];
    }

    private long? BoundOf(int header, Block tester, CounterTest test)
    {
        if (graph.Predecessors(header).Count() < 2 || RangeOf(test.Local) is not { } type)
        {
            return null;
        }

        var loop = graph.LoopOf(header);
        var jumpStays = loop.Contains(method.StartingAt(tester.Last!.Targets[0]).Index);
        var stores = loop.SelectMany(
                index => method.Blocks[index].Code.Where(instruction => instruction.StoredLocal == test.Local),
                (index, _) => index
            )
            .ToList();
        if (
            !loop.Contains(tester.Index)
            || jumpStays == loop.Contains(tester.Index + 1)
            || stores is not [var stepper]
            || CounterPatterns.Step(method.Blocks[stepper], test.Local) is not { } step
            || !RunsOnceEachTrip(stepper, header, loop)
            || !RunsOnceEachTrip(tester.Index, header, loop)
            || loop.Any(index => segments[index].Edges.Any(edge => edge.Kind == EdgeKind.Resume))
            || StartOf(test.Local, header, loop) is not { } start
            || IsChangedUnseen(test.Local)
        )
        {
            return null;
        }

        var first = Interval.Of(
            stepper == tester.Index || Onward(stepper, header, loop).Contains(tester.Index) ? start + step : start
        );
        var goesOn = jumpStays ? test.JumpsIf : Counting.Negate(test.JumpsIf);

        // A test within the body, or after it, is passed once less than the body starts. A loop that also has a test
        // at its bottom may be a 'do' whose body begins with this one.
        var isDoLoop =
            loop.Min() == header
            && graph
                .Predecessors(header)
                .Any(from => loop.Contains(from) && method.Successors(method.Blocks[from]).Count() > 1);
        var precedesBody = tester.Index == header && test.IsWholeBlock && !isDoLoop;
        return type.Contains(first)
            ? Counting.Of(first, step, goesOn, Interval.Of(test.Limit), type)?.Trips + (precedesBody ? 0 : 1)
            : null;
    }

    private Interval? RangeOf(int local) =>
        method.Method.Body.Variables.ElementAtOrDefault(local)?.VariableType.MetadataType switch
        {
            MetadataType.Int32 => new Interval(int.MinValue, int.MaxValue),
            MetadataType.Int64 => new Interval(long.MinValue, long.MaxValue),
            _ => null,
        };

    // A filter runs ahead of the finally blocks that it lies outside, which the edges do not show.
    private bool IsChangedUnseen(int local) =>
        method.Method.Body.Instructions.Any(instruction =>
            instruction.Code is Code.Ldloca or Code.Ldloca_S
                ? ((VariableDefinition)instruction.Operand).Index == local
                : instruction.StoredLocal == local
                    && method.Method.Body.ExceptionHandlers.Any(clause =>
                        instruction.Offset >= clause.FilterStart?.Offset
                        && instruction.Offset < clause.HandlerStart.Offset
                    )
        );

    // No way round avoids it, no inner cycle repeats it, and no exception cuts it short and stays in the loop.
    private bool RunsOnceEachTrip(int segment, int header, HashSet<int> loop) =>
        !segments[segment].Edges.Any(edge => edge.Kind == EdgeKind.Exception && loop.Contains(edge.Target))
        && (
            segment == header
            || !(Onward(segment, header, loop).Contains(segment) || Onward(header, segment, loop).Contains(header))
        );

    // What one or more steps within the loop lead to, without touching a given segment.
    private HashSet<int> Onward(int start, int avoided, HashSet<int> loop)
    {
        IEnumerable<int> Next(int from) => graph.Successors(from).Where(to => to != avoided && loop.Contains(to));
        return SegmentGraph.Walk(Next(start), Next);
    }

    private long? StartOf(int local, int header, HashSet<int> loop)
    {
        for (
            var at = header;
            graph.Predecessors(at).Where(from => at != header || !loop.Contains(from)).ToList() is [var before];
            at = before
        )
        {
            if (segments[before].Edges.Any(edge => edge.Target == at && edge.Kind != EdgeKind.Normal))
            {
                break;
            }

            if (method.Blocks[before].Code.Any(instruction => instruction.StoredLocal == local))
            {
                return CounterPatterns.Start(method.Blocks[before], local);
            }
        }

        return null;
    }
}

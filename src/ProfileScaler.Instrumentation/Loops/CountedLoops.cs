using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>
/// Proves, from IL alone, the bounds of loops that count a local from one constant to another by a constant step.
/// A bound is the most times that a loop's body starts, each time the loop is reached. With a bound of n, a test that
/// comes before the body runs up to n + 1 times, and one that comes after it up to n times.
/// </summary>
/// <remarks>
/// Each branch that compares a local with a constant is tried as the exit test of a loop. <see cref="LoopProof"/> gives
/// a bound only if that test alone is sure to end the loop. Any other exit can only end it sooner, so the bound errs
/// high, and of several bounds for one loop the least still holds. A loop with no proof gets no bound from here.
/// The technique is the project's own; see "Proved from IL" in docs/reference/worst-case.md.
/// </remarks>
internal static class CountedLoops
{
    /// <summary>A test that may end a loop, and that loop's header: the segment at which each trip starts.</summary>
    private sealed record Candidate(int Header, CounterTest Test);

    /// <summary>The same segments, with a <see cref="Segment.LoopBound"/> on the header of each proved loop.</summary>
    public static ImmutableArray<Segment> WithBounds(MethodBlocks method, ImmutableArray<Segment> segments)
    {
        // A cycle of segments needs an edge that does not lead further down, and most methods have none.
        var candidates = HasEdgeBack(segments) ? Candidates(method).ToList() : [];
        if (candidates.Count == 0)
        {
            return segments;
        }

        var bounded = segments.ToBuilder();
        foreach (var (header, bound) in LeastBounds(method, segments, candidates))
        {
            bounded[header] = segments[header] with { LoopBound = bound };
        }

        return bounded.ToImmutable();
    }

    private static bool HasEdgeBack(ImmutableArray<Segment> segments)
    {
        for (var index = 0; index < segments.Length; index++)
        {
            foreach (var edge in segments[index].Edges)
            {
                if (edge.Target <= index)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static IEnumerable<Candidate> Candidates(MethodBlocks method)
    {
        foreach (var block in method.Blocks)
        {
            var test = CounterTests.AtEndOf(block);
            if (test is null)
            {
                continue;
            }

            // Each trip may start with the test, as in a 'while' or 'for' loop. This also covers a loop of one block,
            // which is its own header: LoopProof looks at whether any of the body comes before the test.
            yield return new Candidate(block.Index, test);

            // Or the test may end each trip, and jump back to the header, as in a 'do' loop.
            var target = method.StartingAt(test.JumpTarget).Index;
            if (target < block.Index)
            {
                yield return new Candidate(target, test);
            }
        }
    }

    /// <summary>The least bound that any candidate proves, for each header that has one.</summary>
    private static Dictionary<int, long> LeastBounds(
        MethodBlocks method,
        ImmutableArray<Segment> segments,
        List<Candidate> candidates
    )
    {
        var graph = new SegmentGraph(segments);
        var least = new Dictionary<int, long>();
        foreach (var (header, test) in candidates)
        {
            // A header has a way in from before the loop, and another from the end of a trip.
            var couldBeHeader = graph.Predecessors(header).Count() >= 2;
            if (!couldBeHeader)
            {
                continue;
            }

            // The proof must rule out overflow, so it needs the range of the counter's type. Only int and long serve.
            var range = LoopProof.RangeOfType(method, test.Local);
            if (range is null)
            {
                continue;
            }

            var loop = new NaturalLoop(graph, segments, header);
            var bound = new LoopProof(method, loop, test, range.Value).Bound();
            if (bound is not null)
            {
                least[header] = Math.Min(bound.Value, least.GetValueOrDefault(header, long.MaxValue));
            }
        }

        return least;
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// Proves from C# source a loop's bound: the most times that its body starts, each time that the loop is reached.
/// </summary>
/// <remarks>
/// <para>
/// A <c>foreach</c> is bounded by the size of its collection (<see cref="Sizes"/>). A <c>for</c> or <c>while</c> is
/// bounded if its condition requires a comparison (<see cref="LoopTest"/>) between a <see cref="Counter"/> and a
/// limit. <see cref="Values"/> finds the start and the limit, <see cref="Steps"/> the step, and
/// <see cref="Counting"/> the number of iterations. A <c>do</c> loop gets no bound here.
/// </para>
/// <para>
/// A bound errs high and never low. Each quantity is an <see cref="Interval"/> that holds all its real values, and
/// the worst end is taken. Other ways out of the loop, such as <c>break</c>, are ignored, since they only end it
/// sooner. Whatever is not recognised gives no bound. The method is the project's own; docs/reference/worst-case.md
/// lists what it covers and assumes.
/// </para>
/// </remarks>
internal sealed class LoopProver
{
    private readonly Dictionary<SyntaxNode, List<ProvedCounter>> countersByLoop = [];
    private readonly Semantics semantics;
    private readonly Writes writes;
    private readonly Values values;
    private readonly Steps steps;

    public LoopProver(Semantics semantics)
    {
        this.semantics = semantics;
        writes = new Writes(semantics);
        values = new Values(semantics, writes, ValuesOfEnclosingCounter);
        steps = new Steps(values);
    }

    /// <summary>The loop's bound, or null if none can be proved.</summary>
    public long? BoundOf(SyntaxNode loop)
    {
        if (!semantics.KnowsActiveCode)
        {
            return null;
        }

        if (loop is CommonForEachStatementSyntax forEach)
        {
            return BoundOfForEach(forEach);
        }

        // The loop ends as soon as any one counter fails its test, so the smallest count holds.
        var counters = CountersOf(loop);
        return counters.Count == 0 ? null : counters.Min(counter => counter.MostIterations);
    }

    private long? BoundOfForEach(CommonForEachStatementSyntax loop)
    {
        // An 'await foreach' takes its items from GetAsyncEnumerator, of which the collection's size says nothing.
        var isAwaitForEach = !loop.AwaitKeyword.IsKind(SyntaxKind.None);
        if (isAwaitForEach)
        {
            return null;
        }

        var collection = semantics.Bind(loop.Expression);
        var largestSize = values.Sizes.Of(collection).High;
        if (largestSize is null || largestSize >= long.MaxValue)
        {
            return null;
        }

        return (long)largestSize.Value;
    }

    /// <summary>The counters that bound a loop. They are proved on the first call, and remembered.</summary>
    private List<ProvedCounter> CountersOf(SyntaxNode loop)
    {
        if (countersByLoop.TryGetValue(loop, out var remembered))
        {
            return remembered;
        }

        // Proving a counter can lead back to this loop, as when its step reads a counter. The list is stored first,
        // so that such a call gets the counters proved so far and does not recurse for ever.
        var counters = new List<ProvedCounter>();
        countersByLoop[loop] = counters;

        foreach (var test in LoopTest.AllOf(loop, semantics))
        {
            // The counter may stand on either side of the comparison.
            foreach (var oriented in new[] { test, test.Mirrored() })
            {
                var counter = ProveCounterOnLeft(oriented, loop);
                if (counter is not null)
                {
                    counters.Add(counter);
                }
            }
        }

        return counters;
    }

    /// <summary>Null unless the test's left side is a counter that is sure to fail the test in the end.</summary>
    private ProvedCounter? ProveCounterOnLeft(LoopTest test, SyntaxNode loop)
    {
        if (Integers.WithoutWidening(test.Left) is not ILocalReferenceOperation tested)
        {
            return null;
        }

        var local = tested.Local;
        var counter = Counter.Of(local, loop, writes);
        if (counter is null)
        {
            return null;
        }

        var step = steps.AmountOf(semantics.Bind(counter.Step), local);
        if (step is null)
        {
            return null;
        }

        var start = values.Of(semantics.Bind(counter.Start));
        var limit = values.Of(test.Right);
        var counting = Counting.Of(start, step.Value, test.Comparison, limit, Integers.RangeOf(local.Type));
        if (counting is null)
        {
            return null;
        }

        var valuesInBody = counting.Values;
        var isSteppedInHeading = counter.Step.Parent == loop;
        if (!isSteppedInHeading)
        {
            // The code that follows the step in the body sees the counter one step further on.
            var valuesAfterStep = counting.Values + Interval.Of(step.Value);
            valuesInBody = Interval.Either(counting.Values, valuesAfterStep);
        }

        return new ProvedCounter(local, counting.Trips, valuesInBody);
    }

    /// <summary>
    /// The values of a local that is read in the body of a loop whose counter it is, or null for any other read.
    /// This is what bounds <c>j &lt; i</c> inside <c>i &lt; 4</c>.
    /// </summary>
    private Interval? ValuesOfEnclosingCounter(ILocalReferenceOperation read)
    {
        // EnclosingLoops leaves out the loops around a lambda, which may run after they have ended.
        foreach (var loop in read.Syntax.EnclosingLoops)
        {
            // In the loop's heading, the counter may not have passed its test.
            if (!loop.LoopBody!.Span.Contains(read.Syntax.Span))
            {
                continue;
            }

            foreach (var counter in CountersOf(loop))
            {
                if (SymbolEqualityComparer.Default.Equals(read.Local, counter.Local))
                {
                    return counter.ValuesInBody;
                }
            }
        }

        return null;
    }

    /// <summary>A counter, the bound that it sets on its loop, and its values anywhere in the loop's body.</summary>
    private sealed record ProvedCounter(ILocalSymbol Local, long MostIterations, Interval ValuesInBody);
}

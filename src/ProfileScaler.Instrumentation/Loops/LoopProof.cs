using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>Tries to prove that one test of a local, the counter, ends one loop within a number of trips.</summary>
/// <remarks>
/// The proof needs all of the following, and gives no bound if any is in doubt.
/// <list type="number">
/// <item>The test runs once in each trip, and exactly one of its two outcomes leaves the loop.</item>
/// <item>The loop stores the counter in just one place, which adds a constant and runs once in each trip.</item>
/// <item>The counter holds a known constant when the loop is entered.</item>
/// <item>Nothing changes the counter in a way that the flow graph does not show.</item>
/// </list>
/// The values that the test sees are then an arithmetic sequence. <see cref="Counting"/> finds how many of them pass,
/// and refuses if the counter could overflow first. The technique is the project's own.
/// </remarks>
/// <param name="method">The method that holds the loop.</param>
/// <param name="loop">The loop.</param>
/// <param name="test">The test, which names the counter.</param>
/// <param name="range">The values that the counter's type can hold.</param>
internal sealed class LoopProof(MethodBlocks method, NaturalLoop loop, CounterTest test, Interval range)
{
    /// <summary>The constant that each trip adds to the counter, and the segment that adds it.</summary>
    private sealed record Step(int Segment, Int128 Amount);

    private bool JumpStaysInLoop => loop.Members.Contains(method.StartingAt(test.JumpTarget).Index);

    // Segments are numbered in the order of their IL, so a branch that does not jump goes on to the next number.
    private bool FallThroughStaysInLoop => loop.Members.Contains(test.Segment + 1);

    /// <summary>The values that a local can hold, or null unless it is a signed integer of 32 or 64 bits.</summary>
    public static Interval? RangeOfType(MethodBlocks method, int local)
    {
        var variable = method.Method.Body.Variables.ElementAtOrDefault(local);
        return variable?.VariableType.MetadataType switch
        {
            MetadataType.Int32 => new Interval(int.MinValue, int.MaxValue),
            MetadataType.Int64 => new Interval(long.MinValue, long.MaxValue),
            _ => null,
        };
    }

    /// <summary>The most times that the body starts each time the loop is reached, or null if not proved.</summary>
    public long? Bound()
    {
        if (!TestGuardsEveryTrip())
        {
            return null;
        }

        var step = FindStep();
        if (step is null)
        {
            return null;
        }

        var start = FindStart();
        if (start is null || CanChangeUnseen())
        {
            return null;
        }

        var passes = CountPasses(start.Value, step);
        if (passes is null)
        {
            return null;
        }

        // Unless the test comes first, the body has also started in the last trip, in which the test fails.
        return TestPrecedesBody() ? passes : passes + 1;
    }

    private bool TestGuardsEveryTrip()
    {
        if (!loop.Members.Contains(test.Segment))
        {
            return false;
        }

        var exactlyOneOutcomeLeaves = JumpStaysInLoop != FallThroughStaysInLoop;
        return exactlyOneOutcomeLeaves && loop.RunsOnceEachTrip(test.Segment);
    }

    private Step? FindStep()
    {
        var storesInLoop = loop.Members.Sum(StoresOfCounterIn);
        if (storesInLoop != 1)
        {
            return null;
        }

        var segment = loop.Members.First(member => StoresOfCounterIn(member) > 0);
        var amount = CounterPatterns.Step(method.Blocks[segment], test.Local);
        if (amount is null || !loop.RunsOnceEachTrip(segment))
        {
            return null;
        }

        return new Step(segment, amount.Value);
    }

    /// <summary>The value last stored in the counter on the way into the loop, if that is a constant.</summary>
    private long? FindStart()
    {
        // These segments go backwards along the only way into the loop, so the first store that is met is the last
        // made.
        foreach (var segment in loop.LeadIn())
        {
            if (StoresOfCounterIn(segment) > 0)
            {
                return CounterPatterns.Start(method.Blocks[segment], test.Local);
            }
        }

        return null;
    }

    private int StoresOfCounterIn(int segment) =>
        method.Blocks[segment].Code.Count(instruction => instruction.StoredLocal == test.Local);

    private bool CanChangeUnseen()
    {
        // An await or yield returns from the method, and its locals start afresh when it is resumed.
        if (loop.CanSuspend)
        {
            return true;
        }

        foreach (var instruction in method.Method.Body.Instructions)
        {
            // Any code that is given the counter's address can write to it.
            if (instruction.AddressedLocal == test.Local)
            {
                return true;
            }

            // An exception filter runs before the finally blocks nested in its try. The graph shows it after them. So
            // if the filter stores 0 and a finally then stores -5, the graph would show a start of 0.
            if (instruction.StoredLocal == test.Local && IsInFilter(instruction))
            {
                return true;
            }
        }

        return false;
    }

    // A filter's code runs up to the start of its handler.
    private bool IsInFilter(Instruction instruction) =>
        method.Method.Body.ExceptionHandlers.Any(clause =>
            clause.FilterStart is not null
            && instruction.Offset >= clause.FilterStart.Offset
            && instruction.Offset < clause.HandlerStart.Offset
        );

    /// <summary>The most times that the test lets the loop go on, or null if it might never end the loop.</summary>
    private long? CountPasses(long start, Step step)
    {
        // The test ends its segment, so a step in the same segment comes before it.
        var stepsBeforeTest = step.Segment == test.Segment || loop.LeadsToWithinTrip(step.Segment, test.Segment);
        var firstTested = Interval.Of(stepsBeforeTest ? start + step.Amount : start);

        // The very first step could overflow.
        if (!range.Contains(firstTested))
        {
            return null;
        }

        var goesOnIf = JumpStaysInLoop ? test.JumpsIf : Counting.Negate(test.JumpsIf);
        var counting = Counting.Of(firstTested, step.Amount, goesOnIf, Interval.Of(test.Limit), range);
        return counting?.Trips;
    }

    /// <summary>Whether the test is sure to come before any of the body. If not, the bound is one higher.</summary>
    private bool TestPrecedesBody() => test.Segment == loop.Header && test.IsWholeSegment && !MayBeDoLoop();

    // In 'do { if (i >= 10) break; ... } while (other);' the test starts each trip, yet it is part of the body.
    // Such a loop has its header first in the IL, and ends a trip with a conditional branch. If it ends in
    // 'while (true)' instead, there is no such branch, and the bound counts only the trips that pass the test. That is
    // safe, since LoopTestFinder then takes all that leads to an exit as the loop's test, which may run once more.
    private bool MayBeDoLoop()
    {
        var headerComesFirst = loop.Members.Min() == loop.Header;
        return headerComesFirst && loop.TripEnds.Any(end => method.Successors(method.Blocks[end]).Count() > 1);
    }
}

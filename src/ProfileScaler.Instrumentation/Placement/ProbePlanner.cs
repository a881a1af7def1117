using Mono.Cecil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>Numbers a module's counters, one for each segment, and decides which segments need no probe.</summary>
/// <remarks>
/// Where a segment is sure to run on into the next, and nothing else leads there, the two counts are equal. The second
/// is then derived: the recorder adds the first count to it when it takes a snapshot. That is done only where
/// <see cref="Hazards"/> finds nothing that can throw on the way, so it comes to what a probe would have counted.
/// Leaving a probe out changes nothing that the program can see. The technique is the project's own.
/// <para>
/// Each method is seen once, before it is known which of its callees are quiet. So the planner notes the callees on
/// which each derivation depends, and decides when it has seen them all.
/// </para>
/// </remarks>
/// <param name="deriveCounts">Whether to derive counts. If not, every segment has its own probe.</param>
internal sealed class ProbePlanner(bool deriveCounts)
{
    private readonly Dictionary<MethodDefinition, int> firstCounters = [];
    private readonly QuietMethods quietMethods = new();

    /// <summary>The counters that can lend their count to the next, if all their callees are quiet.</summary>
    private readonly List<(int Counter, MethodDefinition[] Callees)> lenders = [];

    private int nextCounter;

    /// <summary>Gives a counted method the next counters. None of its instructions is kept.</summary>
    public void Add(MethodBlocks method)
    {
        firstCounters[method.Method] = nextCounter;
        if (deriveCounts)
        {
            var hazards = new Hazards(method.Method);
            quietMethods.Consider(method, hazards);
            NoteLenders(method, hazards);
        }

        nextCounter += method.Blocks.Count;
    }

    /// <summary>The plan for the methods that were added.</summary>
    public ProbePlan Plan()
    {
        var quiet = quietMethods.Find();
        var sureLenders = lenders.Where(lender => Array.TrueForAll(lender.Callees, quiet.Contains));

        // A method's counters follow the order of its IL, so the next block has the next counter.
        return new ProbePlan(firstCounters, [.. sureLenders.Select(lender => (lender.Counter, lender.Counter + 1))]);
    }

    /// <summary>Whether a block can only run on into the next one, and nothing else leads there.</summary>
    private static bool IsSoleWayIntoNext(MethodBlocks method, Block block)
    {
        var last = block.Last;
        if (last?.Next is null)
        {
            return false;
        }

        var onlyFallsThrough = last.FallsThrough && last.Targets.Length == 0;
        return onlyFallsThrough && !method.Blocks[block.Index + 1].IsMeetingPoint;
    }

    // Blocks are taken in order, so a derived count is whole before it is added to the next.
    private void NoteLenders(MethodBlocks method, Hazards hazards)
    {
        foreach (var block in method.Blocks)
        {
            if (IsSoleWayIntoNext(method, block) && !hazards.AnyIn(block))
            {
                lenders.Add((nextCounter + block.Index, Hazards.CalleesIn(block.Code)));
            }
        }
    }
}

using Mono.Cecil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>Numbers a module's counters, one for each segment, and decides which segments need no probe.</summary>
/// <remarks>
/// Where a segment is sure to run on into the next, and nothing else leads there, the two counts are equal. The second
/// is then derived: the recorder adds the first count to it when it takes a snapshot. That is done only where
/// <see cref="Hazards"/> finds nothing that can throw on the way, so it comes to what a probe would have counted.
/// Leaving a probe out changes nothing that the program can see. The technique is the project's own.
/// </remarks>
internal sealed class ProbePlan
{
    private readonly Dictionary<MethodDefinition, int> firstCounters = [];
    private readonly HashSet<int> derivedCounters = [];

    /// <param name="methods">A module's counted methods, in the order of their counters.</param>
    /// <param name="deriveCounts">Whether to derive counts. If not, every segment has its own probe.</param>
    public ProbePlan(IReadOnlyList<MethodBlocks> methods, bool deriveCounts)
    {
        Methods = methods;
        var nextCounter = 0;
        foreach (var method in methods)
        {
            firstCounters[method.Method] = nextCounter;
            nextCounter += method.Blocks.Count;
        }

        if (deriveCounts)
        {
            var quiet = QuietMethods.Among(methods);
            foreach (var method in methods)
            {
                PlanDerivations(method, quiet);
            }
        }
    }

    /// <summary>The counted methods, in the order of their counters.</summary>
    public IReadOnlyList<MethodBlocks> Methods { get; }

    /// <summary>The additions that the recorder makes, in order. Each adds counter From to counter To.</summary>
    public List<(int From, int To)> Derivations { get; } = [];

    /// <summary>The number of a segment's counter.</summary>
    public int Counter(MethodDefinition method, int segment) => firstCounters[method] + segment;

    /// <summary>Whether a counter takes its count from the segment before it, and so needs no probe.</summary>
    public bool IsDerived(int counter) => derivedCounters.Contains(counter);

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
    private void PlanDerivations(MethodBlocks method, IReadOnlySet<MethodDefinition> quiet)
    {
        var hazards = new Hazards(method.Method, quiet);
        foreach (var block in method.Blocks)
        {
            if (IsSoleWayIntoNext(method, block) && !hazards.AnyIn(block))
            {
                // A method's counters follow the order of its IL, so the next block has the next counter.
                var counter = Counter(method.Method, block.Index);
                derivedCounters.Add(counter + 1);
                Derivations.Add((counter, counter + 1));
            }
        }
    }
}

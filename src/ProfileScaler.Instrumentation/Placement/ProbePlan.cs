using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>What <see cref="ProbePlanner"/> has decided for a module.</summary>
/// <param name="firstCounters">The number of each counted method's first counter.</param>
/// <param name="derivations">The additions that the recorder makes, in order.</param>
internal sealed class ProbePlan(Dictionary<MethodDefinition, int> firstCounters, List<(int From, int To)> derivations)
{
    private readonly HashSet<int> derivedCounters = [.. derivations.Select(pair => pair.To)];

    /// <summary>The additions that the recorder makes, in order. Each adds counter From to counter To.</summary>
    public List<(int From, int To)> Derivations => derivations;

    /// <summary>The number of each method's first counter, in order.</summary>
    public IEnumerable<int> MethodStarts => firstCounters.Values.Order();

    /// <summary>Whether a method has counters.</summary>
    public bool Counts(MethodDefinition method) => firstCounters.ContainsKey(method);

    /// <summary>The number of a segment's counter.</summary>
    public int Counter(MethodDefinition method, int segment) => firstCounters[method] + segment;

    /// <summary>Whether a counter takes its count from the segment before it, and so needs no probe.</summary>
    public bool IsDerived(int counter) => derivedCounters.Contains(counter);
}

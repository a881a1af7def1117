using ProfileScaler.Flow;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Answers questions about a segment from a recorded program's flow graph. Each analysis covers the whole program, so
/// it is run only when its first answer is needed.
/// </summary>
internal sealed class ProgramLookup
{
    private readonly Dictionary<string, int> rowById;
    private readonly Lazy<double[]> maximumRates;
    private readonly Lazy<GuardChains> guards;

    /// <param name="recorded">A profile that has a flow graph.</param>
    /// <param name="options">The user's limits on loops, recursions and calls.</param>
    /// <exception cref="Input.BadInputException">The profile exceeds a limit.</exception>
    public ProgramLookup(SegmentTable recorded, FlowOptions options)
    {
        var program = new ProgramModel(recorded.Recording!, options);
        rowById = recorded.Rows.Index().ToDictionary(entry => entry.Item.Segment.Id, entry => entry.Index);
        maximumRates = new Lazy<double[]>(() => MaximumRates.Of(program));
        guards = new Lazy<GuardChains>(() => new GuardChains(program));
    }

    /// <summary>The most that a segment can run per demand. Null if it is unbounded, or not in this program.</summary>
    public double? MaximumRate(SegmentInfo segment)
    {
        if (!rowById.TryGetValue(segment.Id, out var row))
        {
            return null;
        }

        var rate = maximumRates.Value[row];
        return double.IsFinite(rate) ? rate : null;
    }

    /// <summary>What must hold to get to a segment, outermost first. Empty if it is not in this program.</summary>
    public ImmutableArray<string> ConditionsToReach(SegmentInfo segment)
    {
        if (!rowById.TryGetValue(segment.Id, out var row))
        {
            return [];
        }

        return guards.Value.To(row);
    }
}

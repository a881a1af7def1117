using ProfileScaler.Flow;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// Answers questions about a segment from a recorded program's flow graph. Each analysis covers the whole program, so
/// it is run only when its first answer is needed.
/// </summary>
internal sealed class ProgramLookup
{
    private readonly Dictionary<string, int> rowById;
    private readonly ProgramModel program;
    private readonly Lazy<GuardChains> guards;

    /// <param name="recorded">A profile that has a flow graph.</param>
    /// <param name="program">Its model.</param>
    private ProgramLookup(SegmentTable recorded, ProgramModel program)
    {
        this.program = program;
        rowById = recorded.Rows.Index().ToDictionary(entry => entry.Item.Segment.Id, entry => entry.Index);
        guards = new Lazy<GuardChains>(() => new GuardChains(program));
    }

    /// <summary>
    /// Starts to model the program that the advice is for, on another thread. Null if no profile has a flow graph.
    /// </summary>
    public static Task<ProgramLookup>? Start(RecommendationOptions options, Func<SegmentTable, ProgramModel> modelOf)
    {
        // Counts that were carried over err high, and so might exceed a limit that the program keeps to.
        SegmentTable?[] byPreference = [options.Field, options.Test, .. options.Candidates];
        var recorded = byPreference.FirstOrDefault(table => table is { HasFlowGraph: true, CarriedOver: null });
        return recorded is null ? null : Task.Run(() => new ProgramLookup(recorded, modelOf(recorded)));
    }

    /// <summary>The most that a segment can run per demand. Null if it is unbounded, or not in this program.</summary>
    public double? MaximumRate(SegmentInfo segment)
    {
        if (!rowById.TryGetValue(segment.Id, out var row))
        {
            return null;
        }

        var rate = program.MaximumRates[row];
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

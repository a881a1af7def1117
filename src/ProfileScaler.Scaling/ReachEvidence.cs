using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling;

/// <summary>
/// How many tests entered each segment. It is the counterpart by demand of <see cref="TestEvidence"/>.
/// </summary>
/// <remarks>
/// Of T tests, r(j) entered segment j, so p(j) = r(j)/T. Every r(j) here is one that is known to have been reached: a
/// sample is not scaled up, and a module profile with no reach adds only the one demand that must have entered.
/// </remarks>
internal sealed class ReachEvidence
{
    private readonly SegmentTable test;
    private readonly Dictionary<string, SegmentRow> testRows;
    private readonly Dictionary<string, double> moduleReach = [];

    private ReachEvidence(SegmentTable test, IEnumerable<SegmentTable> modules)
    {
        this.test = test;
        testRows = test.Rows.ToDictionary(row => row.Segment.Id);
        foreach (var row in modules.SelectMany(module => module.Rows).Where(row => row.Ran))
        {
            moduleReach[row.Segment.Id] = moduleReach.GetValueOrDefault(row.Segment.Id) + (row.Reach ?? 1);
        }
    }

    /// <summary>The evidence of profiles with the same segment ids, or null if the test profile has no reach.</summary>
    public static ReachEvidence? Of(SegmentTable test, IEnumerable<SegmentTable> modules) =>
        test.HasReach ? new ReachEvidence(test, modules) : null;

    /// <summary>What a figure by reach is when the test profile has none.</summary>
    public static Figure Missing(SegmentTable test)
    {
        var remedy = test.Recording is null
            ? "Give the table a 'reach' column, with the number of demands that entered each segment."
            : "Record it with 'test', 'run --each' or 'run --per-demand', and give no other number of demands.";
        return Figure.Withheld($"{test.Name} does not say how many demands reach each segment. {remedy}");
    }

    /// <summary>r(j) in the whole-program tests alone, or null if the profile has only shares and no T.</summary>
    public double? ProgramReach(string id)
    {
        var row = testRows.GetValueOrDefault(id);
        return row is null ? 0 : row.Reach;
    }

    /// <summary>r(j) with module tests added, or null if the profile has only shares and no T.</summary>
    public double? Reach(string id) => ProgramReach(id) + moduleReach.GetValueOrDefault(id);

    /// <summary>The share to divide by: p(j), or 1/(eT) if no test entered the segment.</summary>
    /// <exception cref="Input.BadInputException">T is needed and unknown.</exception>
    public double EffectiveShare(string id)
    {
        var reach = Reach(id);
        if (reach is null && testRows[id].ReachShare is > 0 and var share)
        {
            return share;
        }

        var demands = test.RequireDemands("to turn its reach into shares", DemandsOption.Test);
        return (reach > 0 ? reach.Value : 1 / Math.E) / demands;
    }
}

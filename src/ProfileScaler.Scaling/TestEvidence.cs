using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling;

/// <summary>How much each segment was tested, in whole-program tests and in module tests.</summary>
internal sealed class TestEvidence
{
    private const string DemandsOption = "--test-demands";

    private readonly SegmentTable test;
    private readonly Dictionary<string, SegmentRow> rows;
    private readonly Dictionary<string, double> moduleExecutions = [];

    public TestEvidence(SegmentTable test, IEnumerable<SegmentTable> modules)
    {
        this.test = test;
        rows = test.Rows.ToDictionary(row => row.Segment.Id);
        foreach (var module in modules)
        {
            RequireRelated(module);
            foreach (var row in module.Rows)
            {
                var executions = module.Executions(row)
                    ?? throw new BadInputException(
                        $"{module.Name} has rates, but module tests count by their executions. Give it a 'count' column."
                    );
                moduleExecutions[row.Segment.Id] = moduleExecutions.GetValueOrDefault(row.Segment.Id) + executions;
            }
        }
    }

    public long Demands => test.RequireDemands("to add more tests to it", DemandsOption);

    public SegmentRow? Row(string id) => rows.GetValueOrDefault(id);

    /// <summary>n(j): executions in whole-program tests, or null if T is unknown.</summary>
    public double? Executions(string id) => Row(id) is { } row ? test.Executions(row) : 0;

    public double ModuleExecutions(string id) => moduleExecutions.GetValueOrDefault(id);

    /// <summary>q(j) + x(j)/T. Bishop (2002), eq. 10.</summary>
    public double Rate(string id)
    {
        // Demands for which the assembly was not instrumented still count in T, as demands that gave no evidence.
        var rate = Row(id) switch
        {
            null => 0,
            { Count: { } count } when test.Demands is { } demands => count / (double)demands,
            var row => test.RateOf(row, DemandsOption),
        };
        var extra = ModuleExecutions(id);
        return extra > 0 ? rate + (extra / test.RequireDemands("to add module tests to it", DemandsOption)) : rate;
    }

    /// <summary>The rate to divide by. A segment that no test ran takes 1/(eT). Bishop (2002), eq. 12.</summary>
    public double EffectiveRate(string id) =>
        Rate(id) is > 0 and var rate
            ? rate
            : 1 / (Math.E * test.RequireDemands($"because no test ran the segment '{id}'", DemandsOption));

    /// <summary>n(j) + x(j), where a formula cannot do without T.</summary>
    public double AllExecutions(string id) => Rate(id) * Demands;

    /// <summary>Refuses a profile that shares no code with the test profile.</summary>
    public void RequireRelated(SegmentTable other)
    {
        if (!other.Rows.Any(row => row.Segment.Length > 0 && rows.ContainsKey(row.Segment.Id)))
        {
            throw new BadInputException(
                $"{test.Name} ({Contents(test)}) and {other.Name} ({Contents(other)}) are profiles of unrelated programs: they have no code in common. "
                    + "Record both from the same program."
            );
        }
    }

    private static string Contents(SegmentTable table) =>
        Wording.List(table.Rows.Select(row => row.Segment.Assembly ?? row.Segment.Id));
}

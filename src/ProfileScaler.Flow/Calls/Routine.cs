using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Flow.Calls;

/// <summary>One compiled method, with its counts.</summary>
/// <param name="counted">The method.</param>
/// <param name="firstRow">Where its segments start among the profile's rows.</param>
/// <param name="key">Its name in a limits file.</param>
internal sealed class Routine(CountedMethod counted, int firstRow, string key) : CallNode
{
    public AssemblyMap Assembly => counted.Assembly;

    public MethodMap Map => counted.Method;

    public long[] Counts => counted.Counts;

    public int FirstRow => firstRow;

    public string Key => key;

    public override bool IsFrame => Map.Kind != MethodKind.StateMachine;

    public FlowGraph Graph => field ??= new FlowGraph(Map);

    public List<Decision> Decisions => field ??= new DecisionFinder(Map, Graph).Find();

    /// <summary>The segments at which a state machine suspends.</summary>
    public IEnumerable<int> Suspensions =>
        IsFrame
            ? []
            : Enumerable
                .Range(0, Counts.Length)
                .Where(index => Map.Segments[index].Edges.Any(edge => edge.Kind == EdgeKind.Resume));

    /// <summary>How often it was called. A state machine's resumptions are not calls.</summary>
    public long Entries => Math.Max(0, Counts[0] - Suspensions.Sum(index => Counts[index]));

    public string TypeName => Map.Signature.Split("::")[0];

    /// <summary>The row to show for a segment: its own if it has a line, else the next that has.</summary>
    public int RowNear(int segment) =>
        firstRow
        + Enumerable
            .Range(segment, Counts.Length - segment)
            .FirstOrDefault(index => Map.Segments[index].Position is not null, segment);
}

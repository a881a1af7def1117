using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Flow.Calls;

/// <summary>One compiled method with its recorded counts, as a node of the call graph.</summary>
/// <param name="counted">The method.</param>
/// <param name="firstRow">Where its segments start among the profile's rows.</param>
/// <param name="key">Its name in a limits file.</param>
internal sealed class Routine(CountedMethod counted, int firstRow, string key) : CallNode
{
    /// <summary>The segment at which each call starts.</summary>
    public const int EntrySegment = FlowGraph.Entry;

    public AssemblyMap Assembly => counted.Assembly;

    public MethodMap Map => counted.Method;

    /// <summary>How often each segment ran in the recorded profile.</summary>
    public long[] Counts => counted.Counts;

    /// <summary>The profile's row for its first segment. The rows of the others follow in order.</summary>
    public int FirstRow => firstRow;

    /// <summary>Its name in a limits file.</summary>
    public string Key => key;

    /// <summary>The body of an async method or iterator is no frame, since the method that starts it is one.</summary>
    public override bool IsFrame => !IsStateMachine;

    public override IEnumerable<Routine> Methods => [this];

    public FlowGraph Graph => field ??= new FlowGraph(Map);

    public List<Decision> Decisions => field ??= new DecisionFinder(Map, Graph).Find();

    public DecisionWords Words => field ??= new DecisionWords(Map, Graph);

    /// <summary>The segments at which a state machine suspends, at an <c>await</c> or <c>yield</c>.</summary>
    public IEnumerable<int> Suspensions => IsStateMachine ? Enumerable.Range(0, Counts.Length).Where(Suspends) : [];

    /// <summary>How often it was called in the recorded profile. A state machine's resumptions are not calls.</summary>
    /// <remarks>
    /// For a state machine it can be too low. A suspension that is never resumed, as when a caller takes only the first
    /// item of a sequence, is subtracted all the same.
    /// </remarks>
    public long Entries
    {
        get
        {
            // The first segment also runs at each resumption, and there is at most one for each suspension.
            var resumptions = Suspensions.Sum(segment => Counts[segment]);
            return Math.Max(0, Counts[EntrySegment] - resumptions);
        }
    }

    /// <summary>Whether it ran in the recorded profile.</summary>
    public bool HasRun => Counts[EntrySegment] > 0;

    /// <summary>The type that declares it.</summary>
    public string TypeName => field ??= Map.Signature.Split("::")[0];

    private bool IsStateMachine => Map.Kind == MethodKind.StateMachine;

    /// <summary>The row to show for a segment: that of the first from there on with a line, or else its own.</summary>
    public int RowNear(int segment)
    {
        for (var candidate = segment; candidate < Counts.Length; candidate++)
        {
            if (Map.Segments[candidate].Position is not null)
            {
                return firstRow + candidate;
            }
        }

        return firstRow + segment;
    }

    /// <summary>The least value that source comments of one kind state for a segment, or null if none does.</summary>
    public double? CommentValue(int segment, MarkKind kind)
    {
        var marks = Map.Segments[segment].Marks.Where(mark => mark.Kind == kind);
        return marks.Min(mark => (double?)mark.Value);
    }

    /// <summary>
    /// The first segments of its catches and filters, and of any finally that only an exception enters.
    /// </summary>
    public IEnumerable<int> SegmentsEnteredOnlyByException()
    {
        var edgesByTarget = Map.Segments.SelectMany(segment => segment.Edges).GroupBy(edge => edge.Target);
        var handlers = edgesByTarget.Where(edges => edges.All(edge => edge.Kind == EdgeKind.Exception));
        return handlers.Select(edges => edges.Key);
    }

    private bool Suspends(int segment) => Map.Segments[segment].Edges.Any(edge => edge.Kind == EdgeKind.Resume);
}

using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Graphs;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling.Carrying.Pairing;

namespace ProfileScaler.Scaling.Carrying.Methods;

/// <summary>
/// One method of the upcoming build. Its use is that of the calls which the field measured, carried over segment by
/// segment, and that of the calls which the change adds.
/// </summary>
internal sealed class UpcomingMethod
{
    private readonly ProgramDiff diff;
    private readonly RecordedProgram fieldProgram;
    private readonly LoopTrips trips;
    private readonly Dictionary<(int From, int Segment), double> perArrival = [];

    public UpcomingMethod(Routine routine, ProgramDiff diff, RecordedProgram fieldProgram, LoopTrips trips)
    {
        Routine = routine;
        this.diff = diff;
        this.fieldProgram = fieldProgram;
        this.trips = trips;
        Versions = diff.CounterpartsOf(routine).ConvertAll(CarryOver);
        MeasuredCalls = Use.Sum(Versions.Select(version => version.Calls));
    }

    public Routine Routine { get; }

    /// <summary>What it takes over from each earlier build that has its code. The builds' rates add up.</summary>
    public List<CarriedVersion> Versions { get; }

    /// <summary>
    /// Whether the field's build had it, under any name, so that all its callers there were counted. A method that is
    /// made async, or no longer is, has other callers: its code moves to or from a state machine.
    /// </summary>
    public bool WasInField =>
        Versions.Exists(version =>
            version.Counterpart.IsWhole && IsStateMachine(version.Counterpart.Earlier) == IsStateMachine(Routine)
        );

    public bool IsUnchanged => WasInField && Versions.TrueForAll(version => version.Counterpart.IsUnchanged);

    public Use MeasuredCalls { get; }

    /// <summary>The calls that the change adds. They are set while the call graph is worked through.</summary>
    public Use AddedCalls { get; set; } = Use.None;

    /// <summary>
    /// Use that arrives at a segment from the side, as where an exception is newly caught or is no longer thrown.
    /// </summary>
    public Dictionary<int, Use> Diverted { get; } = [];

    public Use AllCalls => MeasuredCalls.Plus(AddedCalls);

    /// <summary>The executions of each segment for one call, where none of its decisions was ever reached.</summary>
    private Carried[] WithOpenDecisions =>
        field ??= new CarriedSegments(diff.GraphOf(Routine), precedent: null, trips).Find();

    /// <summary>A segment's use without the added calls.</summary>
    public Use CarriedUse(int segment) => Use.Sum(Versions.Select(version => version.Segments[segment].Use));

    /// <summary>
    /// What the added calls, and the diverted use, give a segment. They go as the measured calls did.
    /// </summary>
    public Use AddedUse(int segment)
    {
        var ofCalls = AddedCalls.Runs ? AddedCalls.Times(PerCall(segment)) : Use.None;
        return Diverted.Aggregate(ofCalls, (sum, from) =>
            sum.Plus(from.Value.Times(KnownPerArrival(from.Key, segment)))
        );
    }

    /// <summary>All of a segment's use.</summary>
    public Carried Of(int segment)
    {
        var added = AddedUse(segment);
        var origins = Versions.Select(version => version.Segments[segment].Origin);
        var origin = added.Runs || Versions.Count == 0 ? UseOrigin.Bounded : origins.Max();
        return new Carried(CarriedUse(segment).Plus(added), origin);
    }

    private static bool IsStateMachine(Routine routine) => routine.Map.Kind == MethodKind.StateMachine;

    private double PerCall(int segment) =>
        MeasuredCalls.Runs ? CarriedUse(segment).Rate / MeasuredCalls.Rate : WithOpenDecisions[segment].Use.Rate;

    private double KnownPerArrival(int from, int segment)
    {
        if (!perArrival.TryGetValue((from, segment), out var executions))
        {
            executions = PerArrival(from, segment);
            perArrival[(from, segment)] = executions;
        }

        return executions;
    }

    /// <summary>A segment's executions for each arrival at an earlier one.</summary>
    private double PerArrival(int from, int segment)
    {
        var graph = Routine.Graph;
        if (!GraphSearch.Reachable([from], node => graph.Successors[node]).Contains(segment))
        {
            return 0;
        }

        // What follows the end of a 'catch' has kept the use that the exceptions now take from its 'try'.
        var dominators = GraphSearch.Reachable([segment], node =>
            node == Dominators.None ? [] : [graph.Dominator[node]]
        );
        if (!dominators.Contains(from))
        {
            var isHandler = Routine.SegmentsEnteredOnlyByException().Contains(from);
            return isHandler || !CarriedUse(segment).Runs ? 0 : 1;
        }

        var (start, end) = CarriedUse(from).Runs
            ? (CarriedUse(from), CarriedUse(segment))
            : (WithOpenDecisions[from].Use, WithOpenDecisions[segment].Use);
        return start.Runs ? end.Rate / start.Rate : 0;
    }

    private CarriedVersion CarryOver(Counterpart counterpart)
    {
        var earlier = counterpart.Earlier;
        if (counterpart.Diff is null)
        {
            var uses = Enumerable
                .Range(0, earlier.Counts.Length)
                .Select(segment => fieldProgram.UseOf(earlier, segment));
            Carried[] measured = [.. uses.Select(use => new Carried(use, UseOrigin.Measured))];
            return new CarriedVersion(counterpart, fieldProgram.CallsOf(earlier), measured);
        }

        var precedent = new Precedent(counterpart.Diff, fieldProgram);
        var calls = counterpart.IsWhole ? fieldProgram.CallsOf(earlier) : precedent.Entry();
        return new CarriedVersion(
            counterpart,
            calls,
            new CarriedSegments(diff.GraphOf(Routine), precedent, trips).Find()
        );
    }
}

/// <summary>The use that a method takes over from one earlier version.</summary>
/// <param name="Counterpart">That version.</param>
/// <param name="Calls">Its calls.</param>
/// <param name="Segments">What those calls give each of the upcoming method's segments.</param>
internal sealed record CarriedVersion(Counterpart Counterpart, Use Calls, Carried[] Segments);

using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles;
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

    /// <summary>Whether the field's build had it, under any name, so that all its callers there were counted.</summary>
    public bool WasInField => Versions.Exists(version => version.Counterpart.IsWhole);

    public bool IsUnchanged => WasInField && Versions.TrueForAll(version => version.Counterpart.IsUnchanged);

    public Use MeasuredCalls { get; }

    /// <summary>The calls that the change adds. They are set while the call graph is worked through.</summary>
    public Use AddedCalls { get; set; } = Use.None;

    public Use AllCalls => MeasuredCalls.Plus(AddedCalls);

    /// <summary>The executions of each segment for one call, where none of its decisions was ever reached.</summary>
    private Carried[] WithOpenDecisions =>
        field ??= new CarriedSegments(diff.GraphOf(Routine), precedent: null, trips).Find();

    /// <summary>A segment's use without the added calls.</summary>
    public Use CarriedUse(int segment) => Use.Sum(Versions.Select(version => version.Segments[segment].Use));

    /// <summary>
    /// A segment's executions for each added call. Such a call is taken to go as the measured ones did.
    /// </summary>
    public double PerCall(int segment) =>
        MeasuredCalls.Runs ? CarriedUse(segment).Rate / MeasuredCalls.Rate : WithOpenDecisions[segment].Use.Rate;

    /// <summary>All of a segment's use.</summary>
    public Carried Of(int segment)
    {
        var addedRate = AddedCalls.Runs ? AddedCalls.Rate * PerCall(segment) : 0;
        var origins = Versions.Select(version => version.Segments[segment].Origin);
        var origin = addedRate > 0 || Versions.Count == 0 ? UseOrigin.Bounded : origins.Max();
        return new Carried(CarriedUse(segment).Plus(AddedCalls.WithRate(addedRate)), origin);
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

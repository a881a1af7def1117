using System.Collections;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying;

/// <summary>The methods of a recording, with the use that it measured for each of their segments.</summary>
internal sealed class RecordedProgram
{
    private readonly SegmentTable table;
    private readonly Lazy<Dictionary<string, DemandSet>> demandsBySegment;

    /// <param name="table">A profile whose rows follow its recording.</param>
    public RecordedProgram(SegmentTable table)
    {
        this.table = table;
        Recording = table.Recording!;
        Routines = RoutineList.Of(Recording);
        demandsBySegment = new(FindDemands);
    }

    public Profile Recording { get; }

    /// <summary>Every version of every method, in the order of the rows.</summary>
    public List<Routine> Routines { get; }

    public List<AssemblyMap> Maps => [.. Recording.Assemblies.Select(build => build.Map)];

    public SegmentRow Row(Routine routine, int segment) => table.Rows[routine.FirstRow + segment];

    public Use UseOf(Routine routine, int segment)
    {
        var row = Row(routine, segment);
        if (!row.Ran)
        {
            return Use.None;
        }

        var rate = row.Rate!.Value;
        var demands = demandsBySegment.Value.GetValueOrDefault(row.Segment.Id, DemandSet.None);
        return new Use(rate, row.ReachShare ?? Math.Min(1, rate), demands);
    }

    /// <summary>The calls of a method. A state machine's resumptions are not calls.</summary>
    public Use CallsOf(Routine routine)
    {
        var entry = UseOf(routine, Routine.EntrySegment);
        if (!entry.Runs)
        {
            return entry;
        }

        // A sequence that is dropped part way makes the entries too few, but a method that ran was called.
        var callsPerEntry = Math.Max(1, routine.Entries) / (double)routine.Counts[Routine.EntrySegment];
        return entry.Times(callsPerEntry);
    }

    private Dictionary<string, DemandSet> FindDemands()
    {
        var kept = Recording.KeptDemands;
        var idsByMap = Recording.Assemblies.ToDictionary(build => build.Packed.Id, build => build.SegmentIds());
        var members = new Dictionary<string, BitArray>();
        foreach (var (position, demand) in kept.Index())
        {
            foreach (var id in demand.SegmentIds(idsByMap))
            {
                if (!members.TryGetValue(id, out var ofSegment))
                {
                    ofSegment = new BitArray(kept.Length);
                    members[id] = ofSegment;
                }

                ofSegment[position] = true;
            }
        }

        return members.ToDictionary(entry => entry.Key, entry => new DemandSet(entry.Value));
    }
}

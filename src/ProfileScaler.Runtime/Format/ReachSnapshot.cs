namespace ProfileScaler.Runtime.Format;

/// <summary>What a process's followed demands have entered, since it started. Only ended demands are in it.</summary>
/// <param name="period">One demand in this many is followed.</param>
/// <param name="demands">How many followed demands have ended.</param>
/// <param name="modules">The modules that have run. No demand has entered any other.</param>
/// <param name="kept">Some of the demands, or all of them.</param>
internal sealed class ReachSnapshot(long period, long demands, List<ModuleReach> modules, List<EndedDemand> kept)
{
    public long Period => period;

    public long Demands => demands;

    public List<ModuleReach> Modules => modules;

    public List<EndedDemand> Kept => kept;

    public static ReachSnapshot Read(EnvelopeReader reader)
    {
        var period = reader.ReadNumber();
        var demands = reader.ReadNumber();
        var modules = new List<ModuleReach>();
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            var mapId = reader.ReadText();
            var reach = reader.ReadNumbers();
            var executions = reader.ReadNumber();
            modules.Add(new ModuleReach(mapId, reach, executions));
        }

        var kept = new List<EndedDemand>();
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            var sequence = reader.ReadNumber();
            var ordinal = reader.ReadNumber();
            var traceId = reader.ReadText();
            kept.Add(new EndedDemand(sequence, ordinal, traceId, SegmentSet.ReadAll(reader)));
        }

        return new ReachSnapshot(period, demands, modules, kept);
    }

    public void Write(EnvelopeWriter writer)
    {
        writer.WriteNumber(period);
        writer.WriteNumber(demands);
        writer.WriteNumber(modules.Count);
        foreach (var module in modules)
        {
            writer.WriteText(module.MapId);
            writer.WriteNumbers(module.Reach);
            writer.WriteNumber(module.Executions);
        }

        writer.WriteNumber(kept.Count);
        foreach (var demand in kept)
        {
            writer.WriteNumber(demand.Sequence);
            writer.WriteNumber(demand.Ordinal);
            writer.WriteText(demand.TraceId);
            SegmentSet.WriteAll(writer, demand.Sets);
        }
    }
}

/// <param name="mapId">The id of the module's map.</param>
/// <param name="reach">For each segment, the demands that entered it.</param>
/// <param name="executions">The executions of all its segments within those demands.</param>
internal sealed class ModuleReach(string mapId, long[] reach, long executions)
{
    public string MapId => mapId;

    public long[] Reach => reach;

    public long Executions => executions;
}

/// <summary>The segments that one demand entered. Nothing of the program's data is in it.</summary>
/// <param name="sequence">Its place among the followed demands in order of ending, from 1.</param>
/// <param name="ordinal">Its place among all the demands in order of entry, from 1.</param>
/// <param name="traceId">Its trace id, or "".</param>
/// <param name="sets">Its segments in each module.</param>
internal sealed class EndedDemand(long sequence, long ordinal, string traceId, List<SegmentSet> sets)
{
    public long Sequence => sequence;

    public long Ordinal => ordinal;

    public string TraceId => traceId;

    public List<SegmentSet> Sets => sets;

    /// <summary>About how many bytes it takes in a file.</summary>
    public int Size
    {
        get
        {
            var size = traceId.Length;
            foreach (var set in sets)
            {
                size += set.Size;
            }

            return size;
        }
    }
}

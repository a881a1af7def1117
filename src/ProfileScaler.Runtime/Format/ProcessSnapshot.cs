namespace ProfileScaler.Runtime.Format;

/// <summary>How far a process had got at a snapshot. Counter files store these numbers.</summary>
internal enum ProcessState : byte
{
    Running,
    Signalled,
    Exited,
    Failed,
}

/// <summary>Combines the endings of a process, which can have several: a signal, say, and then an exit.</summary>
internal static class ProcessStates
{
    /// <summary>A failure overrides any other state, an exit overrides a signal, and all override running.</summary>
    public static ProcessState MoreFinal(ProcessState one, ProcessState other)
    {
        if (one == ProcessState.Failed || other == ProcessState.Failed)
        {
            return ProcessState.Failed;
        }

        if (one == ProcessState.Exited || other == ProcessState.Exited)
        {
            return ProcessState.Exited;
        }

        return one == ProcessState.Running ? other : one;
    }
}

/// <summary>All that one process has counted since it started.</summary>
internal sealed class ProcessSnapshot(
    string processId,
    ProcessState state,
    bool lostCounts,
    List<ModuleSnapshot> modules
)
{
    public string ProcessId => processId;

    public ProcessState State => state;

    public bool LostCounts => lostCounts;

    public List<ModuleSnapshot> Modules => modules;

    /// <summary>Null unless the process follows its demands.</summary>
    public ReachSnapshot? Reach { get; set; }
}

/// <summary>One module's counts, with its map, which the recorder carries and never opens.</summary>
internal sealed class ModuleSnapshot(string mapId, byte[] map, long[] counts)
{
    public string MapId => mapId;

    public byte[] Map => map;

    public long[] Counts => counts;

    public static ModuleSnapshot Read(EnvelopeReader reader)
    {
        var id = reader.ReadText();
        var packedMap = reader.ReadBytes();
        return new ModuleSnapshot(id, packedMap, reader.ReadNumbers());
    }

    public void Write(EnvelopeWriter writer)
    {
        writer.WriteText(mapId);
        writer.WriteBytes(map);
        writer.WriteNumbers(counts);
    }
}

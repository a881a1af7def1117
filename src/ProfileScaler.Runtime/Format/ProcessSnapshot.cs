namespace ProfileScaler.Runtime.Format;

/// <summary>How far a process had got at a snapshot. A later ending overrides an earlier one in this order.</summary>
internal enum ProcessState : byte
{
    Running,
    Signalled,
    Exited,
    Failed,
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
}

/// <summary>One module's counts, with its map, which the recorder carries and never opens.</summary>
internal sealed class ModuleSnapshot(string mapId, byte[] map, long[] counts)
{
    public string MapId => mapId;

    public byte[] Map => map;

    public long[] Counts => counts;
}

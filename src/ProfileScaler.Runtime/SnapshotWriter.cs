using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Reach;
using ProfileScaler.Runtime.Requests;

namespace ProfileScaler.Runtime;

/// <summary>Keeps this process's one counter file up to date. It never throws.</summary>
internal sealed class SnapshotWriter(string folder)
{
    private readonly List<ModuleSnapshot> modules = [];
    private List<ModuleSnapshot>? deployed;

    // Counts only grow, so a snapshot with the same state and the same totals as the last is the same.
    private ProcessState writtenState;
    private long writtenExecutions = -1;
    private int writtenModules;
    private long? writtenDemands;
    private bool warned;

    public void Write(ProcessState state)
    {
        try
        {
            var path = Path.Combine(folder, ProcessIdentity.Current + Recording.CounterFileExtension);
            var snapshot = Take(state);
            var executions = SumOfCounts();
            var isUnchanged =
                state == writtenState
                && executions == writtenExecutions
                && modules.Count == writtenModules
                && snapshot.Reach?.Demands == writtenDemands;
            if (isUnchanged && File.Exists(path))
            {
                return;
            }

            Replace(path, snapshot);
            writtenState = state;
            writtenExecutions = executions;
            writtenModules = modules.Count;
            writtenDemands = snapshot.Reach?.Demands;
        }
        catch (ThreadAbortException)
        {
            // The AppDomain is being unloaded, and its last snapshot has been written.
        }
        catch (Exception failure)
        {
            WarnOnce(failure);
        }
    }

    private ProcessSnapshot Take(ProcessState state)
    {
        // Reach is read first. Counts only grow, so no reach is then above its count.
        var isEnding = state is ProcessState.Exited or ProcessState.Failed;
        var reach = Recorder.FollowsDemands ? ReachTally.Snapshot(isEnding) : null;

        // Ended requests are read before the counts too, so that all of their work is in the snapshot.
        var endedRequests = RequestCounter.Current?.Ended ?? 0;

        var lostCounts = false;
        for (var module = Recorder.Newest; module is not null; module = module.Older)
        {
            module.SumInto(SnapshotOf(module).Counts);
            lostCounts |= module.MayHaveLostCounts;
        }

        // A request in flight is not yet a demand, unless it ends now with its process.
        if (!isEnding && RequestCounter.Current is { } requests)
        {
            SnapshotOf(requests.Demands).Counts[0] = endedRequests;
        }

        return new ProcessSnapshot(ProcessIdentity.Current, state, lostCounts, modules) { Reach = reach };
    }

    private long SumOfCounts()
    {
        long sum = 0;
        foreach (var module in modules)
        {
            foreach (var count in module.Counts)
            {
                sum += count;
            }
        }

        return sum;
    }

    /// <summary>The module's place in the snapshot, which is added if the module is new.</summary>
    private ModuleSnapshot SnapshotOf(ModuleCounters module)
    {
        // Assemblies instrumented together with this one belong in the profile even if they never run.
        deployed ??= DeployedScope.Read();
        if (Find(modules, module.MapId) is null && Find(deployed, module.MapId) is not null)
        {
            modules.AddRange(deployed);
        }

        var snapshot = Find(modules, module.MapId);
        if (snapshot is null)
        {
            snapshot = new ModuleSnapshot(module.MapId, module.Map, new long[module.SegmentCount]);
            modules.Add(snapshot);
        }

        return snapshot;
    }

    private static ModuleSnapshot? Find(List<ModuleSnapshot> list, string mapId) =>
        list.Find(module => module.MapId == mapId);

    private void Replace(string path, ProcessSnapshot snapshot)
    {
        FileSizeLimit.RequireRoomFor(snapshot);
        Directory.CreateDirectory(folder);
        var partial = path + ".partial";
        try
        {
            using (var stream = new FileStream(partial, FileMode.Create, FileAccess.Write, FileShare.Read))
            {
                CounterFile.Write(stream, snapshot);
            }

            if (File.Exists(path))
            {
                File.Replace(partial, path, destinationBackupFileName: null);
            }
            else
            {
                File.Move(partial, path);
            }
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private void WarnOnce(Exception failure)
    {
        if (warned)
        {
            return;
        }

        warned = true;
        HostConsole.Warn($"cannot write counts to {folder}, and will keep trying: {failure.Message}");
    }
}

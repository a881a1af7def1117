using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>Keeps this process's one counter file up to date. It never throws.</summary>
internal sealed class SnapshotWriter(string folder)
{
    // Process ids repeat across containers and over time, so the name is random.
    public static readonly string ProcessId = Guid.NewGuid().ToString("N");

    private readonly List<ModuleSnapshot> modules = [];
    private List<ModuleSnapshot>? deployed;
    private (ProcessState State, long Executions, int Modules) lastWritten;
    private bool warned;

    public void Write(ProcessState state)
    {
        try
        {
            var path = Path.Combine(folder, ProcessId + Recording.CounterFileExtension);
            var snapshot = Take(state, out var executions);
            var signature = (state, executions, modules.Count);
            if (signature != lastWritten || !File.Exists(path))
            {
                Replace(path, snapshot);
                lastWritten = signature;
            }
        }
        catch (Exception failure)
        {
            WarnOnce(failure);
        }
    }

    private ProcessSnapshot Take(ProcessState state, out long executions)
    {
        executions = 0;
        var lostCounts = false;
        for (var module = Recorder.Newest; module is not null; module = module.Older)
        {
            var totals = SnapshotOf(module).Counts;
            module.SumInto(totals);
            lostCounts |= module.MayHaveLostCounts;
            foreach (var count in totals)
            {
                executions += count;
            }
        }

        return new ProcessSnapshot(ProcessId, state, lostCounts, modules);
    }

    private ModuleSnapshot SnapshotOf(ModuleCounters module)
    {
        // Assemblies instrumented together with this one belong in the profile even if they never run.
        deployed ??= ReadDeployedModules();
        if (Find(modules, module.MapId) is null && Find(deployed, module.MapId) is not null)
        {
            modules.AddRange(deployed);
        }

        var snapshot = Find(modules, module.MapId);
        if (snapshot is null)
        {
            modules.Add(snapshot = new ModuleSnapshot(module.MapId, module.Map, new long[module.SegmentCount]));
        }

        return snapshot;
    }

    private static ModuleSnapshot? Find(List<ModuleSnapshot> list, string mapId) =>
        list.Find(module => module.MapId == mapId);

    private static List<ModuleSnapshot> ReadDeployedModules()
    {
        try
        {
            var path = Path.Combine(AppContext.BaseDirectory, Recording.ScopeFileName);
            return File.Exists(path) ? CounterFile.Read(File.ReadAllBytes(path)).Modules : [];
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            // The assemblies that never run are then absent from the profile, which is not the same as a count of zero.
            return [];
        }
    }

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
        try
        {
            Console.Error.WriteLine(
                $"profilescaler: cannot write counts to {folder}, and will keep trying: {failure.Message}"
            );
        }
        catch (Exception)
        {
            // The host has closed or replaced standard error; there is nowhere left to say it.
        }
    }
}

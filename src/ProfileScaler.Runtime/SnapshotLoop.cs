using System.Globalization;
using ProfileScaler.Runtime.Endings;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>
/// The background thread that does all of the recorder's file work. It writes a snapshot at each interval, and when
/// the process is ending. Only then does a host thread wait for it, and for a limited time.
/// </summary>
internal sealed class SnapshotLoop(SnapshotWriter writer, TimeSpan interval)
{
    private const double DefaultIntervalSeconds = 5;
    private const double ShortestIntervalSeconds = 0.01;
    private const double LongestIntervalSeconds = 86_400;

    // A disk that hangs may delay the host's exit by this much, and no more.
    private const int LongestWaitMilliseconds = 10_000;

    // A process that outlives a signal by this much has handled it. Its file then says again that it is running, so
    // that the file does not pass for complete if the process is killed later.
    private static readonly TimeSpan SignalGrace = TimeSpan.FromSeconds(1);

    private readonly object gate = new();
    private ProcessState state = ProcessState.Running;

    // Snapshots are numbered, and the first is wanted at once.
    private long requested = 1;
    private long written;

    public static void StartIfRecording()
    {
        var folder = Environment.GetEnvironmentVariable(Recording.FolderVariable);
        if (string.IsNullOrEmpty(folder))
        {
            return;
        }

        // The host may change its working directory later.
        var loop = new SnapshotLoop(new SnapshotWriter(Path.GetFullPath(folder)), ReadInterval());
        var thread = new Thread(loop.Run) { IsBackground = true, Name = "ProfileScaler" };
        if (ExecutionContext.IsFlowSuppressed())
        {
            thread.Start();
        }
        else
        {
            // The thread outlives the request that started it, and must not hold that request's context.
            using var noFlow = ExecutionContext.SuppressFlow();
            thread.Start();
        }

        ProcessEndings.Watch(loop.Flush, afterUnload: loop.WriteWithoutThread);
    }

    private static TimeSpan ReadInterval()
    {
        var text = Environment.GetEnvironmentVariable(Recording.IntervalVariable);

        if (text is null)
        {
            return TimeSpan.FromSeconds(DefaultIntervalSeconds);
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds);
        var wanted = isNumber && seconds > 0 ? seconds : DefaultIntervalSeconds;
        return TimeSpan.FromSeconds(Math.Min(Math.Max(wanted, ShortestIntervalSeconds), LongestIntervalSeconds));
    }

    /// <summary>Runs on a host thread as the process ends. It asks for a snapshot, and waits for it.</summary>
    private void Flush(ProcessState ending)
    {
        lock (gate)
        {
            state = ProcessStates.MoreFinal(state, ending);
            requested++;
            var request = requested;
            Monitor.PulseAll(gate);

            var isProgressing = true;
            while (written < request && isProgressing)
            {
                isProgressing = Monitor.Wait(gate, LongestWaitMilliseconds);
            }
        }
    }

    /// <summary>Takes the last snapshot of an unloaded AppDomain, whose threads have all been ended.</summary>
    private void WriteWithoutThread() => writer.Write(state);

    private void Run()
    {
        while (true)
        {
            long request;
            ProcessState current;
            lock (gate)
            {
                WaitUntilDue();
                request = requested;
                current = state;
            }

            writer.Write(current);
            lock (gate)
            {
                written = request;
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>Waits for a request or for the interval. The caller holds the gate.</summary>
    private void WaitUntilDue()
    {
        if (written < requested)
        {
            return;
        }

        Monitor.Wait(gate, state == ProcessState.Signalled ? SignalGrace : interval);
        var hasOutlivedSignal = state == ProcessState.Signalled && written == requested;
        if (hasOutlivedSignal)
        {
            state = ProcessState.Running;
        }
    }
}

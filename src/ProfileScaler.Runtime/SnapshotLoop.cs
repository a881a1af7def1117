using System.Globalization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>The background thread that does all of the recorder's file work, so that no host thread waits on a disk.</summary>
internal sealed class SnapshotLoop(SnapshotWriter writer, TimeSpan interval)
{
    private const double DefaultIntervalSeconds = 5;
    private const double ShortestIntervalSeconds = 0.01;
    private const double LongestIntervalSeconds = 86_400;

    // A disk that hangs may delay the host's exit by this much, and no more.
    private const int LongestWaitMilliseconds = 10_000;

    // A process that outlives a signal by this much has handled it, and its file must not pass for complete if it is then killed.
    private static readonly TimeSpan SignalGrace = TimeSpan.FromSeconds(1);

    private readonly object gate = new();
    private ProcessState state = ProcessState.Running;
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

        ProcessEndings.Watch(loop.Flush);
    }

    private static TimeSpan ReadInterval()
    {
        var text = Environment.GetEnvironmentVariable(Recording.IntervalVariable);
        return TimeSpan.FromSeconds(
            text is not null
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            && seconds > 0
                ? Math.Min(Math.Max(seconds, ShortestIntervalSeconds), LongestIntervalSeconds)
                : DefaultIntervalSeconds
        );
    }

    private void Flush(ProcessState ending)
    {
        lock (gate)
        {
            state = ending > state ? ending : state;
            var request = ++requested;
            Monitor.PulseAll(gate);
            while (written < request && Monitor.Wait(gate, LongestWaitMilliseconds)) { }
        }
    }

    private void Run()
    {
        while (true)
        {
            long request;
            ProcessState current;
            lock (gate)
            {
                var pause = state == ProcessState.Signalled ? SignalGrace : interval;
                if (
                    written == requested
                    && !Monitor.Wait(gate, pause)
                    && written == requested
                    && state == ProcessState.Signalled
                )
                {
                    state = ProcessState.Running;
                }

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
}

using ProfileScaler.Runtime.Format;
using ProfileScaler.Testing.Collecting;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>A test host's journal, written by hand. Its one map has a counter for each letter, from A.</summary>
internal sealed class Journal(string mapId = "")
{
    private readonly List<SlabGrowth> pending = [];

    public List<JournalEntry> Entries { get; } = [];

    public List<Attempt> Attempts => Attempt.Group(FollowedCall.In(Entries));

    public RunnerCall Begin(string method, CallRole role = CallRole.Test, long instance = 0, string? name = null)
    {
        var call = new RunnerCall(Entries.Count + 1, role, instance, method, name ?? $"Space.Class.{method}");
        Add(call, CallEvent.Began);
        return call;
    }

    public void End(RunnerCall call, bool threw = false) => Add(call, threw ? CallEvent.Threw : CallEvent.Returned);

    public Journal Call(
        string method,
        bool threw = false,
        CallRole role = CallRole.Test,
        long instance = 0,
        string? name = null
    )
    {
        End(Begin(method, role, instance, name), threw);
        return this;
    }

    /// <summary>Counts on a thread that works for one call, or for none that is known.</summary>
    public void Count(char counter, long times, RunnerCall? soleCall = null) =>
        pending.Add(new SlabGrowth(mapId, soleCall?.Id ?? 0, [counter - 'A'], [times]));

    public void SaveIn(ScratchFolder scratch)
    {
        using var file = File.Create(scratch[$"host{Recording.JournalExtension}"]);
        Entries.ForEach(entry => JournalFile.Append(file, entry));
    }

    private void Add(RunnerCall call, CallEvent happened)
    {
        Entries.Add(new JournalEntry(call, happened, utcTicks: Entries.Count, [.. pending]));
        pending.Clear();
    }
}

using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Collecting;

/// <summary>
/// What one process of a test run left behind: a counter file if it ran counted code, and a journal if it ran tests.
/// </summary>
internal sealed class RecordedProcess
{
    private readonly string journalPath;

    /// <param name="stem">The path of the two files, without their extensions.</param>
    private RecordedProcess(string stem)
    {
        journalPath = stem + Recording.JournalExtension;
        Calls = FollowedCall.In(Journal);
        Attempts = Attempt.Group(Calls);

        var counterFile = stem + Recording.CounterFileExtension;
        if (File.Exists(counterFile))
        {
            Snapshot = CounterFile.Read(File.ReadAllBytes(counterFile));
            LastWritten = File.GetLastWriteTimeUtc(counterFile).Ticks;
        }
    }

    public ProcessSnapshot? Snapshot { get; }

    /// <summary>The journal's entries, which are read from the file each time, since there can be very many.</summary>
    public IEnumerable<JournalEntry> Journal => File.Exists(journalPath) ? JournalFile.Read(journalPath) : [];

    public List<FollowedCall> Calls { get; }

    public List<Attempt> Attempts { get; }

    public IEnumerable<FollowedCall> Tests => Calls.Where(call => call.Role == CallRole.Test);

    /// <summary>
    /// A host that was ended after its last test has lost nothing. Any other process must end by itself.
    /// </summary>
    public bool Complete
    {
        get
        {
            var lostCounts = Snapshot is { LostCounts: true };
            var wasCutOff = Calls.Count == 0 && Snapshot is { State: ProcessState.Running };
            return !lostCounts && !wasCutOff && Tests.All(test => test.Ended is not null);
        }
    }

    private long LastWritten { get; }

    public static List<RecordedProcess> In(string folder)
    {
        var files = Directory
            .GetFiles(folder)
            .Where(path => Path.GetExtension(path) is Recording.JournalExtension or Recording.CounterFileExtension);
        var stems = files.Select(path => Path.ChangeExtension(path, null)).Distinct().Order(StringComparer.Ordinal);
        return [.. stems.Select(stem => new RecordedProcess(stem))];
    }

    /// <summary>Whether the process began to count during a call that another process made.</summary>
    public bool StartedDuring(FollowedCall call)
    {
        // The time in an id is cut down to a whole millisecond.
        var started = Snapshot is null ? 0 : ProcessIdentity.StartTicksOf(Snapshot.ProcessId);
        return started + TimeSpan.TicksPerMillisecond > call.Began && started <= call.Ended;
    }

    /// <summary>Whether the process may have counted anything during a call that another process made.</summary>
    public bool CountedDuring(FollowedCall call)
    {
        if (Snapshot is null)
        {
            return false;
        }

        // The id from an earlier release's recorder is random, and its process is taken to have run from the start.
        var started = ProcessIdentity.StartTicksOf(Snapshot.ProcessId);
        var startedAfterCall = started > call.Ended && started <= LastWritten;
        return !startedAfterCall && LastWritten >= call.Began;
    }
}

using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Collecting;

/// <summary>One call that a runner made, from its journal entries.</summary>
/// <param name="call">What was called.</param>
/// <param name="began">When, in UTC ticks.</param>
internal sealed class FollowedCall(RunnerCall call, long began)
{
    public long Id => call.Id;

    public CallRole Role => call.Role;

    public long Instance => call.Instance;

    public string Method => call.Method;

    public string Name => call.Name;

    public long Began => began;

    /// <summary>When it ended, in UTC ticks, or null if its host died first.</summary>
    public long? Ended { get; set; }

    public bool Threw { get; set; }

    /// <summary>The segments that a test entered, once it has ended.</summary>
    public List<SegmentSet> Entered { get; set; } = [];

    /// <summary>The calls in a journal, in the order in which they began.</summary>
    public static List<FollowedCall> In(IEnumerable<JournalEntry> journal)
    {
        var calls = new OrderedDictionary<long, FollowedCall>();
        foreach (var entry in journal)
        {
            if (entry.Happened == CallEvent.Began)
            {
                calls[entry.Call.Id] = new FollowedCall(entry.Call, entry.UtcTicks);
            }
            else
            {
                calls[entry.Call.Id].Ended = entry.UtcTicks;
                calls[entry.Call.Id].Threw = entry.Happened == CallEvent.Threw;
                calls[entry.Call.Id].Entered = entry.Entered;
            }
        }

        return [.. calls.Values];
    }
}

using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Collecting;

/// <summary>One attempt at one test case: its set-up, its test method and its tear-down.</summary>
internal sealed class Attempt
{
    public List<FollowedCall> Calls { get; } = [];

    /// <summary>The call of the test method. It is null if the test was skipped, or failed, in its set-up.</summary>
    public FollowedCall? Test => Calls.Find(call => call.Role == CallRole.Test);

    public bool Threw => Calls.Exists(call => call.Threw);

    /// <summary>
    /// Sorts one process's calls into attempts, by the object that they were made on and their order.
    /// </summary>
    public static List<Attempt> Group(IEnumerable<FollowedCall> calls)
    {
        var attempts = new List<Attempt>();
        var latestOnInstance = new Dictionary<long, Attempt>();
        foreach (var call in calls)
        {
            var attempt = latestOnInstance.GetValueOrDefault(call.Instance);
            if (attempt is null || !attempt.GoesOnWith(call))
            {
                attempt = new Attempt();
                attempts.Add(attempt);
                latestOnInstance[call.Instance] = attempt;
            }

            attempt.Calls.Add(call);
        }

        return attempts;
    }

    private bool GoesOnWith(FollowedCall call)
    {
        var isStillSettingUp = Calls.TrueForAll(earlier => earlier.Role == CallRole.SetUp && !earlier.Threw);
        return call.Role == CallRole.TearDown || isStillSettingUp;
    }
}

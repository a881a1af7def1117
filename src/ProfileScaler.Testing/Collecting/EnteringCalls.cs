namespace ProfileScaler.Testing.Collecting;

/// <summary>
/// Counts, for one group of calls after another, how many of them entered each segment of one build. A suite's tests
/// enter millions of segments between them, so the work follows the segments entered, and nothing is hashed.
/// </summary>
/// <param name="segmentCount">The number of the build's segments.</param>
internal sealed class EnteringCalls(int segmentCount)
{
    private readonly int[] callsOf = new int[segmentCount];
    private readonly FollowedCall?[] lastCallOf = new FollowedCall?[segmentCount];
    private readonly List<int> entered = [];

    /// <summary>
    /// Notes segments that a call entered. It may name one twice, but must end before the next call's.
    /// </summary>
    public void Add(FollowedCall call, List<int> segments)
    {
        foreach (var segment in segments)
        {
            if (lastCallOf[segment] == call)
            {
                continue;
            }

            if (callsOf[segment] == 0)
            {
                entered.Add(segment);
            }

            lastCallOf[segment] = call;
            callsOf[segment]++;
        }
    }

    /// <summary>Gives each entered segment and its number of calls to an action, and starts a new group.</summary>
    public void EndGroup(Action<int, int> take)
    {
        foreach (var segment in entered)
        {
            take(segment, callsOf[segment]);
            callsOf[segment] = 0;
            lastCallOf[segment] = null;
        }

        entered.Clear();
    }
}

namespace ProfileScaler.Testing.Running;

/// <summary>
/// Makes runs that go on side by side read as if they ran in order. The first unfinished run speaks at once, and what
/// a later one says is held until all before it have ended. Several threads may use it at once.
/// </summary>
/// <param name="count">The number of runs, which are numbered from 0.</param>
internal sealed class OutputTurns(int count)
{
    private readonly Lock gate = new();
    private readonly List<Action>[] held = [.. Enumerable.Range(0, count).Select(_ => new List<Action>())];
    private readonly bool[] hasEnded = new bool[count];
    private int speaker;

    /// <summary>A way to say a line that waits for a run's turn.</summary>
    public Action<string> InTurn(int run, Action<string> say) => line => SayOrHold(run, () => say(line));

    /// <summary>Call it for every run, even one that fails or never starts.</summary>
    public void End(int run)
    {
        lock (gate)
        {
            hasEnded[run] = true;
            while (hasEnded[speaker] && speaker + 1 < count)
            {
                speaker++;
                held[speaker].ForEach(say => say());
                held[speaker].Clear();
            }
        }
    }

    private void SayOrHold(int run, Action say)
    {
        lock (gate)
        {
            if (run <= speaker)
            {
                say();
            }
            else
            {
                held[run].Add(say);
            }
        }
    }
}

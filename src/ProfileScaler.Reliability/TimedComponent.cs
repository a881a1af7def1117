namespace ProfileScaler.Reliability;

/// <summary>A component that runs for a time, and not on demand.</summary>
/// <param name="Time">t: how long it was tested without failure.</param>
/// <param name="Usage">
/// u: the share of time for which it runs in operation. It is above 1 if several copies run at once.
/// </param>
public readonly record struct TimedComponent(double Time, double Usage)
{
    /// <summary>u/t. It is 0 for a component that is not used, and infinite for a used one with no test time.</summary>
    internal double UsageOverTime => Usage > 0 ? Usage / Time : 0;
}

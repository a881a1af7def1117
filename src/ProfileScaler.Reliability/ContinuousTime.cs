namespace ProfileScaler.Reliability;

/// <summary>
/// A confidence bound on the failure rate of a system whose components were each tested for some time without failure.
/// It supposes the worst: that all failures lie in the component with the least test time t for its usage u.
/// </summary>
public static class ContinuousTime
{
    /// <summary>max(u/t) · ln(1/α), per unit of time. Bishop and Povyakalo (2017), eqs. 40 and 41.</summary>
    public static Figure FailureRate(IEnumerable<TimedComponent> components, double confidence)
    {
        var worstUsageOverTime = components.Max(component => component.UsageOverTime);
        if (!double.IsFinite(worstUsageOverTime))
        {
            return Figure.Withheld("A component is used and has no test time, so its failure rate has no bound.");
        }

        return Figure.Of(worstUsageOverTime * ConfidenceLevel.LogInverseAlpha(confidence));
    }
}

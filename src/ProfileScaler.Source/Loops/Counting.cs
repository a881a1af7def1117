namespace ProfileScaler.Source.Loops;

/// <summary>
/// The arithmetic of a loop such as <c>for (i = start; i &lt; limit; i += step)</c>: how often its counter can pass
/// the test, and with which values. The proofs from source and from IL share it.
/// </summary>
/// <remarks>
/// Where the start or the limit is not known exactly, the two are taken as far apart as they can be, so the count
/// errs high. A counter that could overflow gets no count, since it could wrap round and pass its test again.
/// The method is the project's own.
/// </remarks>
/// <param name="Trips">The most times that the counter passes its test. Each pass starts one iteration.</param>
/// <param name="Values">The values that the counter can have when it passes.</param>
internal sealed record Counting(long Trips, Interval Values)
{
    /// <summary>Null unless the test is sure to fail before the counter leaves the range of its type.</summary>
    /// <param name="start">The counter's value at the first test.</param>
    /// <param name="step">What is added to the counter between one test and the next.</param>
    /// <param name="test">How the counter must compare with the limit to pass.</param>
    /// <param name="limit">The values that the limit can have. It may differ from one test to the next.</param>
    /// <param name="type">The range of the counter's type.</param>
    public static Counting? Of(Interval start, Int128 step, Comparison test, Interval limit, Interval type)
    {
        if (step == 0)
        {
            return null;
        }

        if (step > 0)
        {
            return CountUp(start, step, test, limit, type);
        }

        // To count i down while i > limit is to count -i up while -i < -limit.
        var negated = CountUp(-start, -step, Mirror(test), -limit, -type);
        return negated is null ? null : new Counting(negated.Trips, -negated.Values);
    }

    /// <summary>The same test with its sides exchanged: <c>a &lt; b</c> becomes <c>b &gt; a</c>.</summary>
    public static Comparison Mirror(Comparison test) =>
        test switch
        {
            Comparison.Less => Comparison.Greater,
            Comparison.LessOrEqual => Comparison.GreaterOrEqual,
            Comparison.Greater => Comparison.Less,
            Comparison.GreaterOrEqual => Comparison.LessOrEqual,
            _ => test,
        };

    /// <summary>The test that passes exactly when the given one fails.</summary>
    public static Comparison Negate(Comparison test) =>
        test switch
        {
            Comparison.Less => Comparison.GreaterOrEqual,
            Comparison.LessOrEqual => Comparison.Greater,
            Comparison.Greater => Comparison.LessOrEqual,
            Comparison.GreaterOrEqual => Comparison.Less,
            Comparison.Equal => Comparison.NotEqual,
            _ => Comparison.Equal,
        };

    /// <summary>Does the work of <see cref="Of"/> for a positive step.</summary>
    private static Counting? CountUp(Interval start, Int128 step, Comparison test, Interval limit, Interval type)
    {
        var highestPassing = HighestPassing(start, step, test, limit);
        if (start.Low is null || highestPassing is null)
        {
            return null;
        }

        var lowestStart = start.Low.Value;
        if (highestPassing < lowestStart)
        {
            // Even the first test fails. The body never runs, so it does not matter which values are given.
            return new Counting(Trips: 0, Interval.Of(lowestStart));
        }

        var stepsThatPass = (highestPassing.Value - lowestStart) / step;
        var trips = stepsThatPass + 1;

        // From an exact start the counter takes only every step-th value, and so may stop short of the limit.
        var highestValue = start.Exact is null ? highestPassing.Value : lowestStart + (stepsThatPass * step);

        // The counter is stepped once more after its last pass. This is false if the type's range is unknown.
        var lastStepFitsType = highestValue + step <= type.High;
        if (!lastStepFitsType || trips >= long.MaxValue)
        {
            return null;
        }

        return new Counting((long)trips, new Interval(lowestStart, highestValue));
    }

    /// <summary>The value above which a rising counter cannot pass its test, or null if none is known.</summary>
    private static Int128? HighestPassing(Interval start, Int128 step, Comparison test, Interval limit) =>
        test switch
        {
            Comparison.Less => limit.High - 1,
            Comparison.LessOrEqual => limit.High,
            Comparison.NotEqual when LandsOnLimit(start, step, limit) => limit.High - 1,
            _ => null,
        };

    /// <summary>Whether a rising counter is sure to equal its limit, and not start above it or step over it.</summary>
    private static bool LandsOnLimit(Interval start, Int128 step, Interval limit)
    {
        if (limit.Exact is null || start.High is null || start.High > limit.Exact)
        {
            return false;
        }

        if (step == 1)
        {
            return true;
        }

        return start.Exact is not null && (limit.Exact - start.Exact) % step == 0;
    }
}

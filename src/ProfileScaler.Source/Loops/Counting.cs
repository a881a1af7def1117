namespace ProfileScaler.Source.Loops;

/// <summary>How a counter, on the left, must compare with its limit for a loop to go on.</summary>
internal enum Comparison
{
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    NotEqual,
    Equal,
}

/// <summary>The most times that a counter passes its test, and the values with which it can.</summary>
internal sealed record Counting(long Trips, Interval Values)
{
    /// <summary>Null unless the test is sure to fail before the counter leaves the range of its type.</summary>
    public static Counting? Of(Interval start, Int128 step, Comparison test, Interval limit, Interval type)
    {
        if (step < 0)
        {
            return Of(-start, -step, Mirror(test), -limit, -type) is { } mirrored
                ? mirrored with
                {
                    Values = -mirrored.Values,
                }
                : null;
        }

        var highestPassing = test switch
        {
            _ when step == 0 => null,
            Comparison.Less => limit.High - 1,
            Comparison.LessOrEqual => limit.High,
            Comparison.NotEqual
                when start.High <= limit.Exact && (step == 1 || (limit.Exact - start.Exact) % step == 0) => limit.High
                - 1,
            _ => null,
        };
        if (start.Low is not { } first || highestPassing is not { } last)
        {
            return null;
        }

        if (last < first)
        {
            return new Counting(0, Interval.Of(first));
        }

        var trips = ((last - first) / step) + 1;
        var highest = start.Exact is null ? last : first + ((trips - 1) * step);
        return highest + step <= type.High && trips < long.MaxValue
            ? new Counting((long)trips, new Interval(first, highest))
            : null;
    }

    /// <summary>The same test with its sides exchanged.</summary>
    public static Comparison Mirror(Comparison test) =>
        test switch
        {
            Comparison.Less => Comparison.Greater,
            Comparison.LessOrEqual => Comparison.GreaterOrEqual,
            Comparison.Greater => Comparison.Less,
            Comparison.GreaterOrEqual => Comparison.LessOrEqual,
            _ => test,
        };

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
}

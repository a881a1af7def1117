namespace ProfileScaler.Source.Loops;

/// <summary>
/// The values that an integer can have, both ends included. An end is null where nothing is known of it.
/// </summary>
/// <remarks>
/// An interval may hold values that never occur, but never leaves out one that does. Every operation here keeps that
/// so. Arithmetic on a null end gives null, so what is unknown stays unknown. The ends have 128 bits, so that sums of
/// 64-bit values are exact; whether a result fits the program's own type is for the caller to check.
/// </remarks>
internal readonly record struct Interval(Int128? Low, Int128? High)
{
    public static Interval Unknown => new(Low: null, High: null);

    /// <summary>The only value in the interval, or null if there may be more than one.</summary>
    public Int128? Exact => Low == High ? Low : null;

    /// <summary>The interval that holds just one value.</summary>
    public static Interval Of(Int128 value) => new(value, value);

    public static Interval operator -(Interval value) => new(Low: -value.High, High: -value.Low);

    public static Interval operator +(Interval left, Interval right) =>
        new(left.Low + right.Low, left.High + right.High);

    /// <summary>The interval of the smaller of two values.</summary>
    public static Interval Min(Interval left, Interval right)
    {
        var low = LesserIfBothKnown(left.Low, right.Low);

        // The smaller value exceeds neither upper end, so one known upper end is enough.
        var high = LesserIfBothKnown(left.High, right.High) ?? left.High ?? right.High;
        return new Interval(low, high);
    }

    /// <summary>The interval of the larger of two values, by the rule max(a, b) = -min(-a, -b).</summary>
    public static Interval Max(Interval left, Interval right) => -Min(-left, -right);

    /// <summary>The interval of a value that may come from either of two intervals.</summary>
    public static Interval Either(Interval left, Interval right) =>
        new(LesserIfBothKnown(left.Low, right.Low), GreaterIfBothKnown(left.High, right.High));

    /// <summary>Whether the other interval surely lies in this one. False if an end of either is unknown.</summary>
    public bool Contains(Interval other) => Low <= other.Low && other.High <= High;

    private static Int128? LesserIfBothKnown(Int128? left, Int128? right) =>
        left is null || right is null ? null : Int128.Min(left.Value, right.Value);

    private static Int128? GreaterIfBothKnown(Int128? left, Int128? right) =>
        left is null || right is null ? null : Int128.Max(left.Value, right.Value);
}

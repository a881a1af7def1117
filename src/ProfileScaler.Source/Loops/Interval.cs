namespace ProfileScaler.Source.Loops;

/// <summary>The values that an integer can have, both ends included. An end is null where nothing is known of it.</summary>
internal readonly record struct Interval(Int128? Low, Int128? High)
{
    public static Interval Unknown => default;

    public Int128? Exact => Low == High ? Low : null;

    public static Interval Of(Int128 value) => new(value, value);

    public static Interval operator -(Interval value) => new(-value.High, -value.Low);

    public static Interval operator +(Interval left, Interval right) =>
        new(left.Low + right.Low, left.High + right.High);

    /// <summary>The interval of the smaller of two values, which either's upper end limits.</summary>
    public static Interval Min(Interval left, Interval right) =>
        new(Least(left.Low, right.Low), Least(left.High, right.High) ?? left.High ?? right.High);

    public static Interval Max(Interval left, Interval right) => -Min(-left, -right);

    /// <summary>The interval of a value that is one or the other.</summary>
    public static Interval Either(Interval left, Interval right) =>
        new(Least(left.Low, right.Low), -Least(-left.High, -right.High));

    public bool Contains(Interval other) => Low <= other.Low && other.High <= High;

    private static Int128? Least(Int128? left, Int128? right) =>
        left is { } a && right is { } b ? Int128.Min(a, b) : null;
}

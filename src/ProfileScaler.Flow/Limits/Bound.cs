namespace ProfileScaler.Flow.Limits;

/// <summary>One place in a program that needs a limit, and the limit if it is known.</summary>
/// <param name="site">The place.</param>
/// <param name="value">The limit, or null if it is not known.</param>
/// <param name="origin">Where the limit came from.</param>
internal sealed class Bound(LimitSite site, double? value, BoundOrigin origin)
{
    public LimitKind Kind => site.Kind;

    /// <summary>Its name in a limits file.</summary>
    public string Key => site.Key;

    /// <summary>The profile's row at which to show it.</summary>
    public int Row => site.Routine.RowNear(site.Segment);

    /// <summary>
    /// The mean in the recorded profile, if that is known. For a recursion, it is not a depth: it is how often the
    /// methods through which the recursion is entered were called in all, for each call from outside it.
    /// </summary>
    public double? ObservedMean => site.ObservedMean;

    /// <summary>Why it needs a limit, as a sentence.</summary>
    public string Why => site.Why;

    /// <summary>The limit, or null if it is not known.</summary>
    public double? Value => value;

    public BoundOrigin Origin => origin;

    /// <summary>The limit, or infinity if it is not known. This is the value that is safe in an upper bound.</summary>
    public double Max => Value ?? double.PositiveInfinity;

    /// <summary>
    /// The limit if it is known. Otherwise it is an estimate and no upper bound: the observed mean, but at least 1, so
    /// that the code inside still counts. For a recursion, a known limit is a depth and a mean is a number of passes,
    /// so a caller must look at <see cref="Value"/> first.
    /// </summary>
    public double Nominal => Value ?? Math.Max(1, ObservedMean ?? 0);
}

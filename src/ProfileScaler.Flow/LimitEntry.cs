namespace ProfileScaler.Flow;

/// <summary>One entry of a <see cref="LimitsFile"/>.</summary>
/// <param name="Kind">What it limits.</param>
/// <param name="Key">The name of the place in the program that it applies to.</param>
/// <param name="Limit">The limit, or null if it is not known. A mark that is set has <see cref="MarkIsSet"/>.</param>
internal sealed record LimitEntry(LimitKind Kind, string Key, double? Limit)
{
    /// <summary>The limit that stands for <c>true</c> in a mark.</summary>
    public const double MarkIsSet = 1;

    /// <summary>The place in the source, as a help to whoever fills in the file.</summary>
    public string? Where { get; init; }

    /// <summary>The mean in the recorded profile. It is a hint, and is never used as a limit.</summary>
    public double? ObservedMean { get; init; }

    /// <summary>A remark for the reader, such as why the limit is needed.</summary>
    public string? Note { get; init; }

    /// <summary>Whether it is a "mark": a statement about code that is true or false, and has no number.</summary>
    public bool IsMark => Kind is LimitKind.Defensive or LimitKind.Initialization;
}

namespace ProfileScaler.Reliability;

/// <summary>A number, or the reason why there is none. What is unbounded or unknown never passes for a number.</summary>
public sealed record Figure
{
    private Figure(double? value, string? reason) => (Value, Reason) = (value, reason);

    /// <summary>The number, if there is one.</summary>
    public double? Value { get; }

    /// <summary>Why there is no number, as a sentence.</summary>
    public string? Reason { get; }

    internal static Figure Of(double value) =>
        double.IsFinite(value) ? new(value, null) : Withheld("It is too large to compute.");

    internal static Figure Withheld(string reason) => new(null, reason);
}

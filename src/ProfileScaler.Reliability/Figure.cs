namespace ProfileScaler.Reliability;

/// <summary>A number, or the reason why there is none. What is unbounded or unknown never passes for one.</summary>
public sealed record Figure
{
    private Figure(double? value, string? reason)
    {
        Value = value;
        Reason = reason;
    }

    /// <summary>The number, if there is one.</summary>
    public double? Value { get; }

    /// <summary>Why there is no number, as a sentence.</summary>
    public string? Reason { get; }

    /// <summary>The value as a figure, which is withheld if the value is infinite or NaN.</summary>
    internal static Figure Of(double value) =>
        double.IsFinite(value) ? new Figure(value, reason: null) : Withheld("It is too large to compute.");

    internal static Figure Withheld(string reason) => new(value: null, reason);
}

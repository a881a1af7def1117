namespace ProfileScaler.Reliability.Systems.Bounds;

/// <summary>Two figures between which a system's exact bound lies. Only the upper one may be claimed.</summary>
internal readonly record struct Bracket(double Lower, double Upper)
{
    /// <summary>The relative width at which the two ends count as one figure.</summary>
    public const double Tolerance = 1e-9;

    public bool IsTight => Upper - Lower <= Tolerance * Upper;

    public double RelativeWidth => (Upper - Lower) / Upper;
}

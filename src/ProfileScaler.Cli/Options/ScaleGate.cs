namespace ProfileScaler.Cli.Options;

/// <summary><c>--max-scale</c>, which fails a build when a scale factor is too high, or is not known.</summary>
internal sealed class ScaleGate
{
    public GateLimit Limit { get; } =
        new(Flags.Positive("--max-scale", "X", "Exit with code 1 if the scale factor is above X."), "the scale factor");

    /// <inheritdoc cref="GateLimit.Check"/>
    public int Check(Invocation given, double? scaleFactor) => Limit.Check(given, scaleFactor);
}

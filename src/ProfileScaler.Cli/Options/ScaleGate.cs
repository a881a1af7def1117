namespace ProfileScaler.Cli.Options;

/// <summary><c>--max-scale</c>, which fails a build when a scale factor is too high, or is not known.</summary>
internal sealed class ScaleGate
{
    public GateLimit Limit { get; } =
        new(Flags.Positive("--max-scale", "X", "Exit with code 1 if the scale factor is above X."), "the scale factor");

    /// <summary>For a command with no other gate: returns its exit code, and says why if the gate fails.</summary>
    public int Check(Invocation given, double? scaleFactor) => given.Announce([.. Limit.Judge(given, scaleFactor)]);
}

namespace ProfileScaler.Testing.Running;

/// <summary>Where the lines that a runner writes go.</summary>
/// <param name="Print">Given each line of its standard output.</param>
/// <param name="PrintError">Given each line of its standard error. If null, the runner writes straight to ours.</param>
internal sealed record RunOutput(Action<string> Print, Action<string>? PrintError)
{
    public static RunOutput Unwanted { get; } = new(_ => { }, _ => { });
}

namespace ProfileScaler.Scaling;

/// <summary>
/// The command-line options that give a table its number of demands. An error names one when that number is missing.
/// </summary>
internal static class DemandsOption
{
    public const string Test = "--test-demands";

    public const string Field = "--field-demands";
}

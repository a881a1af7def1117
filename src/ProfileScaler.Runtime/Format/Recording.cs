namespace ProfileScaler.Runtime.Format;

/// <summary>The names on which the recorder and the tool agree.</summary>
internal static class Recording
{
    public const string FolderVariable = "PROFILESCALER_DIR";
    public const string IntervalVariable = "PROFILESCALER_INTERVAL";
    public const string CounterFileExtension = ".pscount";
    public const string JournalExtension = ".psjournal";

    /// <summary>A counter file of zeros in an output folder, which lists every assembly instrumented there.</summary>
    public const string ScopeFileName = "profilescaler.scope";
}

namespace ProfileScaler.Runtime.Format;

/// <summary>The names on which the hooks, the recorder and the tool agree.</summary>
internal static class Recording
{
    public const string FolderVariable = "PROFILESCALER_DIR";
    public const string IntervalVariable = "PROFILESCALER_INTERVAL";
    public const string PerDemandVariable = "PROFILESCALER_PER_DEMAND";
    public const string CounterFileExtension = ".pscount";
    public const string JournalExtension = ".psjournal";

    /// <summary>A counter file of zeros in an output folder, which lists every assembly instrumented there.</summary>
    public const string ScopeFileName = "profilescaler.scope";

    /// <summary>The recorder's file is not called a DLL, so that a search for plug-ins passes over it.</summary>
    public const string RecorderExtension = ".recorder";

    /// <summary>Marks a copy of the recorder that serves one process, and is deleted when that ends.</summary>
    public const string TemporaryRecorderExtension = ".recorder-copy";

    /// <summary>
    /// The AppDomain data key under which the first recorder in a process offers to serve all assemblies. Released
    /// versions use it too, so neither the key nor the type of its delegate may change.
    /// </summary>
    public const string RecorderKey = "ProfileScaler.Recorder.1";

    /// <summary>
    /// Under this key, that recorder offers to take reports from hooks. It does so only when it follows demands.
    /// </summary>
    public const string FollowKey = "ProfileScaler.Follow.2";

    /// <summary>Under this key it then offers the function that starts a demand.</summary>
    public const string DemandKey = "ProfileScaler.Demand.1";

    /// <summary>Under this key a recorder offers to count requests, given <see cref="RequestSettings"/>.</summary>
    public const string RequestsKey = "ProfileScaler.Requests.1";
}

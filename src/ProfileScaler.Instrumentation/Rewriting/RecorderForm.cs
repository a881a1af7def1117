namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>How a counted assembly gets to the recorder.</summary>
internal enum RecorderForm
{
    /// <summary>It loads a file by its path, and only when recording. It gains no reference.</summary>
    OnDisk,

    /// <summary>It refers to the recorder, which is then trimmed, bundled or compiled with the program.</summary>
    Linked,
}

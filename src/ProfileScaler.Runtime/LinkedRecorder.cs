using System.Reflection;

// The trimmer then drops what a linked recorder never calls, such as the templates, even when it spares other code.
[assembly: AssemblyMetadata("IsTrimmable", "True")]

namespace ProfileScaler.Runtime;

/// <summary>
/// The way into a recorder that is part of the program, which hooks call directly. A trimmer and a native compiler can
/// follow such a call, and a bundle needs no file beside it. The instrumenter makes this class public in that copy.
/// </summary>
/// <remarks>Each method stands in for the one of its name in <see cref="Hooks.RecorderOnDisk"/>.</remarks>
internal static class LinkedRecorder
{
    private static int warnings;

    public static object Start() => Recorder.Serving();

    public static void WarnIfFirst(string line)
    {
        var earlierWarnings = Interlocked.Exchange(ref warnings, 1);
        if (earlierWarnings == 0)
        {
            Console.Error.WriteLine(line);
        }
    }
}

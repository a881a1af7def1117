using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace ProfileScaler.Runtime;

/// <summary>
/// What differs between runtimes, as the recorder for .NET 10 sees it. Its portable twin has the same members.
/// </summary>
internal static class HostRuntime
{
    public static bool HasAppDomains => false;

    /// <summary>Subscribes to the default load context, which announces the exit just before ProcessExit.</summary>
    public static void BeforeExit(Action<object> handler)
    {
        // Delegates combine only if their types are the same, so the handler takes the event's exact type.
        AssemblyLoadContext.Default.Unloading += new Action<AssemblyLoadContext>(handler);
    }

    /// <summary>Returns the registrations, each of which ends when it is collected.</summary>
    /// <param name="signals">Values of <c>PosixSignal</c>.</param>
    /// <param name="handler">It is given a context for <see cref="IsCancelled"/>.</param>
    public static object[] OnSignals(int[] signals, Action<object> handler)
    {
        var registrations = new object[signals.Length];
        try
        {
            for (var i = 0; i < signals.Length; i++)
            {
                registrations[i] = PosixSignalRegistration.Create((PosixSignal)signals[i], handler);
            }
        }
        catch (Exception failure)
            when (failure is PlatformNotSupportedException or IOException or TypeInitializationException)
        {
            // This platform has no signals, or cannot handle them.
        }

        return registrations;
    }

    public static bool IsCancelled(object signalContext) => ((PosixSignalContext)signalContext).Cancel;
}

using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using ProfileScaler.Runtime.Trimming;

namespace ProfileScaler.Runtime;

/// <summary>
/// What differs between runtimes, as the portable recorder sees it. What netstandard2.0 lacks is reached by reflection,
/// and left out where the runtime lacks it too. Its twin for .NET 10 has the same members.
/// </summary>
internal static class HostRuntime
{
    private const string LoadContextType = "System.Runtime.Loader.AssemblyLoadContext";
    private const string SignalRegistrationType = "System.Runtime.InteropServices.PosixSignalRegistration";

    // Only .NET Framework and Mono have more than one AppDomain, and their core library has this name.
    public static bool HasAppDomains =>
        typeof(object).Assembly.FullName.StartsWith("mscorlib,", StringComparison.Ordinal);

    /// <summary>Subscribes to the default load context, which announces the exit just before ProcessExit.</summary>
    [DynamicDependency("get_Default", LoadContextType, Trimmer.CoreLibrary)]
    [DynamicDependency("add_Unloading", LoadContextType, Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.TypeByName, Justification = Trimmer.Kept)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    public static void BeforeExit(Action<object> handler)
    {
        var loadContext = typeof(object).Assembly.GetType(LoadContextType);
        var defaultContext = loadContext?.GetMethod("get_Default")?.Invoke(null, null);
        if (defaultContext is null)
        {
            return;
        }

        // Delegates combine only if their types are the same, so the handler takes the event's exact type.
        var subscribe = loadContext!.GetMethod("add_Unloading");
        var handlerType = subscribe.GetParameters()[0].ParameterType;
        subscribe.Invoke(defaultContext, [Delegate.CreateDelegate(handlerType, handler.Target, handler.Method)]);
    }

    /// <summary>Returns the registrations, each of which ends when it is collected.</summary>
    /// <param name="signals">Values of <c>PosixSignal</c>.</param>
    /// <param name="handler">It is given a context for <see cref="IsCancelled"/>.</param>
    [DynamicDependency("Create", SignalRegistrationType, Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.TypeByName, Justification = Trimmer.Kept)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    public static object[] OnSignals(int[] signals, Action<object> handler)
    {
        var create = typeof(object).Assembly.GetType(SignalRegistrationType)?.GetMethod("Create");
        if (create is null)
        {
            return [];
        }

        var signalType = create.GetParameters()[0].ParameterType;
        var registrations = new object[signals.Length];
        try
        {
            for (var i = 0; i < signals.Length; i++)
            {
                registrations[i] = create.Invoke(null, [Enum.ToObject(signalType, signals[i]), handler]);
            }
        }
        catch (TargetInvocationException)
        {
            // This platform has no signals, or cannot handle them.
        }

        return registrations;
    }

    [DynamicDependency("Cancel", "System.Runtime.InteropServices.PosixSignalContext", Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    public static bool IsCancelled(object signalContext) =>
        signalContext.GetType().GetProperty("Cancel")?.GetValue(signalContext) is true;
}

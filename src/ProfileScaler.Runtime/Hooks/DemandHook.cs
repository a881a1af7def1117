using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Hooks;

/// <summary>
/// What a demand method calls on its way in and out. It does nothing unless the recorder follows demands. This is a
/// template, like <see cref="ModuleHook"/>.
/// </summary>
internal static unsafe class DemandHook
{
    private static Func<Func<object?, object?>?>? beginDemand;
    private static bool hasAsked;

    /// <summary>Returns a token for <see cref="Leaving"/>, or null if that need not be called.</summary>
    internal static object? Entering()
    {
        if (!hasAsked)
        {
            // This starts the recorder, if the demand method is the first counted code to run.
            ModuleHook.Counters(first: 0, length: 0);
            beginDemand = AppDomain.CurrentDomain.GetData(Recording.DemandKey) as Func<Func<object?, object?>?>;
            hasAsked = true;
        }

        return beginDemand?.Invoke();
    }

    /// <summary>Returns what the method must return in place of its result.</summary>
    internal static object? Leaving(object? token, object? result) =>
        token is Func<object?, object?> leave ? leave(result) : result;
}

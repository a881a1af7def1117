using System.Reflection;
using System.Runtime.CompilerServices;

namespace ProfileScaler.Runtime.Reach;

/// <summary>The modules whose hooks report the methods that demands enter.</summary>
internal static class FollowedModules
{
    private const string DynamicCodeSwitch = "System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported";

    private static readonly List<FollowedModule> Modules = [];

    /// <summary>Keeps each hook's functions alive for as long as its assembly is, and no longer.</summary>
    private static readonly ConditionalWeakTable<Module, List<Delegate>> HookFunctions = new();

    /// <summary>Keeps them alive in a native program, which can unload nothing.</summary>
    private static readonly List<Delegate> NativeHookFunctions = [];

    private static int hooks;

    /// <summary>
    /// Whether every hook in the process reports. One from an earlier release does not, nor does one with a demand
    /// method that cannot be followed. Reach would then be too low.
    /// </summary>
    public static bool AreAll => Volatile.Read(ref hooks) == Recorder.Registrations;

    public static FollowedModule[] Current()
    {
        lock (Modules)
        {
            return [.. Modules];
        }
    }

    /// <summary>Takes on a hook that has just registered its module with the recorder.</summary>
    /// <param name="mapId">The id of the module's map.</param>
    /// <param name="methodStarts">The first counter of each method, as 32-bit numbers in ascending order.</param>
    /// <param name="keepSlab">See <see cref="FollowedHook"/>.</param>
    /// <returns>
    /// The function that the hook calls when it has no slab at hand: <see cref="FollowedHook.Enter"/>.
    /// </returns>
    public static Func<int, int, IntPtr> Connect(string mapId, byte[] methodStarts, Action<IntPtr> keepSlab)
    {
        var starts = new int[methodStarts.Length / sizeof(int)];
        Buffer.BlockCopy(methodStarts, 0, starts, 0, methodStarts.Length);

        var enter = Follow(mapId, starts, keepSlab);
        Interlocked.Increment(ref hooks);
        return enter;
    }

    /// <summary>Does the same for a module of the recorder's own, which no hook has registered.</summary>
    public static Func<int, int, IntPtr> Follow(string mapId, int[] methodStarts, Action<IntPtr> keepSlab)
    {
        lock (Modules)
        {
            var module = Modules.Find(known => known.Counters.MapId == mapId);
            if (module is null)
            {
                module = new FollowedModule(Recorder.Find(mapId)!, Modules.Count, methodStarts);
                Modules.Add(module);
            }

            KeepAlive(keepSlab);
            return new FollowedHook(module, keepSlab).Enter;
        }
    }

    /// <summary>
    /// A hook whose function is collected could no longer be made to report, and reach would be too low. Under native
    /// AOT a <see cref="Module"/> object is made on demand and soon collected, so it cannot keep anything alive.
    /// </summary>
    private static void KeepAlive(Delegate function)
    {
        var isSwitchSet = AppContext.TryGetSwitch(DynamicCodeSwitch, out var hasDynamicCode);
        var isNative = isSwitchSet && !hasDynamicCode;
        var functions = isNative ? NativeHookFunctions : HookFunctions.GetOrCreateValue(function.Method.Module);
        functions.Add(function);
    }
}

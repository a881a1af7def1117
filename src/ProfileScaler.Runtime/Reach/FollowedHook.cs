namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// The hook of one loaded copy of a module. A hook that holds its thread's slab counts at full speed, and tells the
/// recorder nothing. One that holds none calls <see cref="Enter"/> from every method.
/// </summary>
/// <param name="module">The module.</param>
/// <param name="keepSlab">Sets the slab that the hook holds for the calling thread. Zero stands for none.</param>
internal sealed class FollowedHook(FollowedModule module, Action<IntPtr> keepSlab)
{
    // The reference is weak, so that a collectible load context can still unload.
    private readonly WeakReference<Action<IntPtr>> weakKeepSlab = new(keepSlab);

    public FollowedModule Module => module;

    public bool IsUnloaded => !weakKeepSlab.TryGetTarget(out _);

    /// <summary>Notes that the calling thread enters a method, and returns the thread's slab.</summary>
    /// <param name="first">The method's first counter.</param>
    /// <param name="length">The number of its counters.</param>
    public IntPtr Enter(int first, int length)
    {
        try
        {
            return Worker.OfThisThread.Enter(this, first, length);
        }
        catch (Exception failure)
        {
            Following.Fail(failure);
            return module.Counters.Rent(early: null);
        }
    }

    public void Keep(IntPtr slab)
    {
        if (weakKeepSlab.TryGetTarget(out var keep))
        {
            keep(slab);
        }
    }
}

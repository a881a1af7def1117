using System.Runtime.ConstrainedExecution;

namespace ProfileScaler.Runtime.Endings;

/// <summary>
/// Runs an action as the very last code of an AppDomain that is unloaded. The host's own <c>DomainUnload</c> handlers,
/// the <c>finally</c> blocks of its aborted threads and its finalizers can all run after the recorder's handler. A
/// critical finalizer runs after those, when the domain has no other threads left.
/// </summary>
internal sealed class AfterUnload : CriticalFinalizerObject
{
    // An object in a static field is finalized only with its AppDomain.
    private static readonly List<AfterUnload> Waiting = [];

    private readonly Action action;

    private AfterUnload(Action action) => this.action = action;

    ~AfterUnload()
    {
        // Finalizers also run as the process exits, when another thread may be in the middle of a snapshot.
        if (AppDomain.CurrentDomain.IsFinalizingForUnload())
        {
            action();
        }
    }

    /// <param name="action">It must not throw.</param>
    public static void Run(Action action) => Waiting.Add(new AfterUnload(action));
}

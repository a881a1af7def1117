using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Trimming;

namespace ProfileScaler.Runtime;

/// <summary>
/// Reports each way in which a process can end and still run code, without changing how it ends. What netstandard2.0
/// lacks is reached by reflection, and left out where the runtime lacks it too.
/// </summary>
internal sealed class ProcessEndings
{
    // These are values of PosixSignal. SIGHUP is left alone: .NET handles it on the thread pool, so with a handler a
    // process whose pool is blocked would no longer die of it.
    private const int Interrupt = -2;
    private const int Quit = -3;
    private const int Terminate = -4;

    private const string LoadContextType = "System.Runtime.Loader.AssemblyLoadContext";
    private const string SignalRegistrationType = "System.Runtime.InteropServices.PosixSignalRegistration";

    // A signal registration ends when it is collected, so each is held here.
    private static readonly List<object> Registrations = [];

    private readonly AppDomain domain = AppDomain.CurrentDomain;
    private readonly Action<ProcessState> report;

    private ProcessEndings(Action<ProcessState> report) => this.report = report;

    public static void Watch(Action<ProcessState> report)
    {
        var endings = new ProcessEndings(report);
        endings.WatchExit();
        endings.WatchCrash();
        endings.WatchSignals();
    }

    [DynamicDependency("get_Default", LoadContextType, Trimmer.CoreLibrary)]
    [DynamicDependency("add_Unloading", LoadContextType, Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.TypeByName, Justification = Trimmer.Kept)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    private void WatchExit()
    {
        domain.ProcessExit += OnExit;
        if (!domain.IsDefaultAppDomain())
        {
            // Each AppDomain has a recorder of its own, whose counts would be lost with it.
            domain.DomainUnload += OnUnload;
        }

        // The default load context announces the exit just before ProcessExit.
        var loadContext = typeof(object).Assembly.GetType(LoadContextType);
        var defaultContext = loadContext?.GetMethod("get_Default")?.Invoke(null, null);
        if (defaultContext is not null)
        {
            // Delegates combine only if their types are the same, so the handler takes the event's exact type.
            var subscribe = loadContext!.GetMethod("add_Unloading");
            Action<object> handler = MoveExitHandlerLast;
            var handlerType = subscribe.GetParameters()[0].ParameterType;
            subscribe.Invoke(defaultContext, [Delegate.CreateDelegate(handlerType, this, handler.Method)]);
        }
    }

    private void WatchCrash()
    {
        // This handler stays in place, for a crash on one thread while another is moving the second handler.
        domain.UnhandledException += (_, _) => Report(ProcessState.Failed);
        domain.FirstChanceException += (_, thrown) => MoveCrashHandlerLast(thrown.Exception);
    }

    // The handler cancels nothing, so each signal goes on to do what it would have done.
    [DynamicDependency("Create", SignalRegistrationType, Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.TypeByName, Justification = Trimmer.Kept)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    private void WatchSignals()
    {
        var registration = typeof(object).Assembly.GetType(SignalRegistrationType);
        var create = registration?.GetMethod("Create");
        if (create is null)
        {
            return;
        }

        var signalType = create.GetParameters()[0].ParameterType;
        Action<object> handler = OnSignal;
        try
        {
            foreach (var signal in new[] { Interrupt, Quit, Terminate })
            {
                Registrations.Add(create.Invoke(null, [Enum.ToObject(signalType, signal), handler]));
            }
        }
        catch (TargetInvocationException)
        {
            // This platform has no signals.
        }
    }

    // The host's own handlers run instrumented code, so ours moves behind them at the last moment.
    private void MoveExitHandlerLast(object context)
    {
        domain.ProcessExit -= OnExit;
        domain.ProcessExit += OnExit;
    }

    private void MoveCrashHandlerLast(Exception thrown)
    {
        // Moving a handler allocates, and a failure to do so would come back here without end.
        if (thrown is OutOfMemoryException)
        {
            return;
        }

        try
        {
            domain.UnhandledException -= OnCrash;
            domain.UnhandledException += OnCrash;
        }
        catch (OutOfMemoryException)
        {
            // The host's exception must go on as it was.
        }
    }

    private void OnExit(object sender, EventArgs e) =>
        Report(Environment.ExitCode == 0 ? ProcessState.Exited : ProcessState.Failed);

    private void OnUnload(object sender, EventArgs e) => Report(ProcessState.Exited);

    private void OnCrash(object sender, UnhandledExceptionEventArgs e) => Report(ProcessState.Failed);

    // If one of the host's handlers has cancelled the signal, the process runs on.
    [DynamicDependency("Cancel", "System.Runtime.InteropServices.PosixSignalContext", Trimmer.CoreLibrary)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    private void OnSignal(object context)
    {
        var isCancelled = context.GetType().GetProperty("Cancel")?.GetValue(context) is true;
        Report(ProcessState.Signalled, runsOn: isCancelled);
    }

    private void Report(ProcessState ending, bool runsOn = false)
    {
        try
        {
            report(ending);
            if (!runsOn)
            {
                TemporaryRecorders.Delete();
            }
        }
        catch (ThreadInterruptedException)
        {
            // The host interrupted its own thread while that waited for the snapshot, and must still see it.
            Thread.CurrentThread.Interrupt();
        }
    }
}

using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Endings;

/// <summary>Reports each way in which a process can end and still run code, without changing how it ends.</summary>
internal sealed class ProcessEndings
{
    // These are values of PosixSignal. SIGHUP is left alone: .NET handles it on the thread pool, so with a handler a
    // process whose pool is blocked would no longer die of it.
    private const int Interrupt = -2;
    private const int Quit = -3;
    private const int Terminate = -4;

    // A signal registration ends when it is collected, so each is held here.
    private static readonly List<object[]> Registrations = [];

    private readonly AppDomain domain = AppDomain.CurrentDomain;
    private readonly Action<ProcessState> report;

    private ProcessEndings(Action<ProcessState> report) => this.report = report;

    /// <param name="report">Told how the process, or the recorder's AppDomain, is ending.</param>
    /// <param name="afterUnload">The very last code to run in an AppDomain that is unloaded. It must not throw.</param>
    public static void Watch(Action<ProcessState> report, Action afterUnload)
    {
        var endings = new ProcessEndings(report);
        endings.WatchExit();
        endings.WatchUnload(afterUnload);
        endings.WatchCrash();
        endings.WatchSignals();
    }

    private void WatchExit()
    {
        domain.ProcessExit += OnExit;
        HostRuntime.BeforeExit(MoveExitHandlerLast);
    }

    // Each AppDomain has a recorder of its own, whose counts would be lost with it.
    private void WatchUnload(Action afterUnload)
    {
        if (!domain.IsDefaultAppDomain())
        {
            domain.DomainUnload += OnUnload;
            AfterUnload.Run(afterUnload);
        }
    }

    private void WatchCrash()
    {
        // This handler stays in place, for a crash on one thread while another is moving the second handler.
        domain.UnhandledException += (_, _) => Report(ProcessState.Failed);
        domain.FirstChanceException += (_, thrown) => MoveCrashHandlerLast(thrown.Exception);
    }

    // The handler cancels nothing, so each signal goes on to do what it would have done.
    private void WatchSignals() => Registrations.Add(HostRuntime.OnSignals([Interrupt, Quit, Terminate], OnSignal));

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

    private void OnExit(object? sender, EventArgs e) =>
        Report(Environment.ExitCode == 0 ? ProcessState.Exited : ProcessState.Failed);

    private void OnUnload(object? sender, EventArgs e) => Report(ProcessState.Exited);

    private void OnCrash(object? sender, UnhandledExceptionEventArgs e) => Report(ProcessState.Failed);

    // If one of the host's handlers has cancelled the signal, the process runs on.
    private void OnSignal(object context) => Report(ProcessState.Signalled, runsOn: HostRuntime.IsCancelled(context));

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

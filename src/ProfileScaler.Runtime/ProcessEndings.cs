using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>Reports each way that a process can end and still run code. Newer APIs are reached by reflection.</summary>
internal static class ProcessEndings
{
    // A signal registration ends when it is collected.
    private static readonly List<object> Registrations = [];

    public static void Watch(Action<ProcessState> report)
    {
        void Report(ProcessState ending)
        {
            try
            {
                report(ending);
            }
            catch (ThreadInterruptedException)
            {
                // The host interrupted its own thread while it waited for the snapshot.
                Thread.CurrentThread.Interrupt();
            }
        }

        void OnExit(object sender, EventArgs e) =>
            Report(Environment.ExitCode == 0 ? ProcessState.Exited : ProcessState.Failed);

        void OnCrash(object sender, UnhandledExceptionEventArgs e) => Report(ProcessState.Failed);

        var domain = AppDomain.CurrentDomain;
        domain.ProcessExit += OnExit;
        domain.UnhandledException += (_, _) => Report(ProcessState.Failed);

        // The host's own handlers run instrumented code, so ours move to the end of their lists at the last moment.
        // The crash handler above stays, for a crash on one thread while another is moving this one.
        OnThrow(() =>
        {
            domain.UnhandledException -= OnCrash;
            domain.UnhandledException += OnCrash;
        });
        JustBeforeExit(_ =>
        {
            domain.ProcessExit -= OnExit;
            domain.ProcessExit += OnExit;
        });
        OnSignals(_ => Report(ProcessState.Signalled));
    }

    private static void OnThrow(Action handler) =>
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            try
            {
                // The handler allocates, and its own failure to do so would come back here without end.
                if (thrown.Exception is not OutOfMemoryException)
                {
                    handler();
                }
            }
            catch (OutOfMemoryException)
            {
                // The host's exception must go on as it was.
            }
        };

    private static void JustBeforeExit(Action<object> handler)
    {
        var loadContext = typeof(object).Assembly.GetType("System.Runtime.Loader.AssemblyLoadContext");
        if (loadContext?.GetMethod("get_Default")?.Invoke(null, null) is { } defaultContext)
        {
            // Delegates combine only if their types are the same, so the handler takes the event's exact type.
            var add = loadContext.GetMethod("add_Unloading");
            add.Invoke(
                defaultContext,
                [Delegate.CreateDelegate(add.GetParameters()[0].ParameterType, handler.Target, handler.Method)]
            );
        }
    }

    // The handler cancels nothing, so each signal goes on to do what it would have done.
    private static void OnSignals(Action<object> handler)
    {
        var create = typeof(object)
            .Assembly.GetType("System.Runtime.InteropServices.PosixSignalRegistration")
            ?.GetMethod("Create");
        if (create is null)
        {
            return;
        }

        const int Hangup = -1,
            Terminate = -4;
        var signalType = create.GetParameters()[0].ParameterType;
        try
        {
            // SIGHUP, SIGINT, SIGQUIT and SIGTERM.
            for (var signal = Hangup; signal >= Terminate; signal--)
            {
                Registrations.Add(create.Invoke(null, [Enum.ToObject(signalType, signal), handler]));
            }
        }
        catch (System.Reflection.TargetInvocationException)
        {
            // This platform has no signals.
        }
    }
}

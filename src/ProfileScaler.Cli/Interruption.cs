using System.Diagnostics;
using System.Runtime.InteropServices;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Cli;

/// <summary>
/// Ctrl-C and SIGTERM delete any partial file and end the tool at once. While an instance lives they cancel its token instead,
/// so that a command can stop its children, and clean up or save a profile.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private const int Sigterm = 15;

    private static volatile Interruption? current;

    private readonly CancellationTokenSource source = new();
    private volatile Process? child;

    public Interruption() => current = this;

    public CancellationToken Token => source.Token;

    public static PosixSignalRegistration Handle(PosixSignal signal, Terminal terminal) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            if (current is { } interruption)
            {
                interruption.Cancel(signal);
                return;
            }

            terminal.SayLast("Interrupted. No file was left half written.", () =>
            {
                PartialFiles.OfProcess.Abandon();
                Environment.Exit(ExitCodes.Interrupted);
            });
        });

    /// <summary>Passes SIGTERM on to a child. Ctrl-C needs no passing on, since the terminal sends it to both.</summary>
    public void PassOnTo(Process process) => child = process;

    public void Dispose()
    {
        current = null;
        source.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    private void Cancel(PosixSignal signal)
    {
        try
        {
            source.Cancel();
            if (signal == PosixSignal.SIGTERM && !OperatingSystem.IsWindows() && child is { HasExited: false } running)
            {
                _ = SendSignal(running.Id, Sigterm);
            }
        }
        catch (InvalidOperationException)
        {
            // The work ended just as the signal came.
        }
    }
}

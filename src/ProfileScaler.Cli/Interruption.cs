using System.Diagnostics;
using System.Runtime.InteropServices;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Cli;

/// <summary>
/// Handles Ctrl-C and SIGTERM. Normally they delete any half-written file and end the tool at once. Between the
/// creation of an instance and its disposal they only cancel its token, so that a command can stop its child
/// processes, and clean up or save a profile.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>The number of SIGTERM on Linux and macOS.</summary>
    private const int Sigterm = 15;

    private static volatile Interruption? current;

    private readonly CancellationTokenSource source = new();
    private volatile Process? child;

    public Interruption() => current = this;

    public CancellationToken Token => source.Token;

    /// <summary>Handles the signal until the result is disposed.</summary>
    public static PosixSignalRegistration Handle(PosixSignal signal, Terminal terminal) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            // This stops the runtime from ending the process by itself.
            context.Cancel = true;

            var interruption = current;
            if (interruption is null)
            {
                terminal.SayLast("Interrupted. No file was left half written.", DeletePartialFilesAndExit);
                return;
            }

            interruption.Cancel(signal);
        });

    /// <summary>Names a child to pass any SIGTERM on to. The terminal itself sends Ctrl-C to both processes.</summary>
    public void PassOnTo(Process process) => child = process;

    public void Dispose()
    {
        current = null;
        source.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    private static void DeletePartialFilesAndExit()
    {
        PartialFiles.OfProcess.Abandon();
        Environment.Exit(ExitCodes.Interrupted);
    }

    private void Cancel(PosixSignal signal)
    {
        try
        {
            source.Cancel();
            if (signal == PosixSignal.SIGTERM && !OperatingSystem.IsWindows())
            {
                TerminateChild();
            }
        }
        catch (InvalidOperationException)
        {
            // The work ended just as the signal came, and the token or the child is already disposed.
        }
    }

    private void TerminateChild()
    {
        var process = child;
        if (process is not null && !process.HasExited)
        {
            _ = SendSignal(process.Id, Sigterm);
        }
    }
}

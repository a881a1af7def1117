using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Cli;

/// <summary>Where the tool answers: results on standard output, progress and warnings on standard error.</summary>
/// <param name="output">Standard output, for text.</param>
/// <param name="outputBytes">Standard output as a stream, for JSON.</param>
/// <param name="error">Standard error.</param>
/// <param name="colour">Whether results may be shown in colour.</param>
internal sealed class Terminal(TextWriter output, Stream outputBytes, TextWriter error, bool colour) : IDisposable
{
    /// <summary>How long a step must last before it is named.</summary>
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Timer? pendingProgress;

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Prints a result on standard output.</summary>
    public void Show(IResultView view, bool asJson)
    {
        EndProgress();
        if (asJson)
        {
            JsonOutput.Write(view, outputBytes);
        }
        else
        {
            TerminalOutput.Write(view.Summarize(), output, colour);
        }
    }

    /// <summary>Prints a message on standard error.</summary>
    public void Say(string message)
    {
        lock (gate)
        {
            EndProgress();
            error.WriteLine(PlainText.Visible(message));
        }
    }

    /// <summary>Prints a message and runs the action that ends the process, letting no other thread add one.</summary>
    public void SayLast(string message, Action end)
    {
        lock (gate)
        {
            Say(message);
            end();
        }
    }

    /// <summary>
    /// Names a step once it has lasted a while, unless another step, a message or a result comes first.
    /// Quick work thus says nothing, so that its result stands alone.
    /// </summary>
    public void Progress(string step)
    {
        lock (gate)
        {
            EndProgress();
            pendingProgress = new Timer(_ => Say($"{step}..."), null, QuietTime, Timeout.InfiniteTimeSpan);
        }
    }

    public void Warn(string message) => Say($"warning: {message}");

    public void WarnAll(IEnumerable<string> messages)
    {
        foreach (var message in messages)
        {
            Warn(message);
        }
    }

    public void Dispose() => EndProgress();

    private void EndProgress() => pendingProgress?.Dispose();
}

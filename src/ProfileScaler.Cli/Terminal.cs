using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Cli;

/// <summary>Results go to standard output; progress and warnings go to standard error.</summary>
internal sealed class Terminal(TextWriter output, Stream outputBytes, TextWriter error, bool colour) : IDisposable
{
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Timer? pendingProgress;

    public TextWriter Output => output;

    public TextWriter Error => error;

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

    public void Say(string message)
    {
        lock (gate)
        {
            EndProgress();
            error.WriteLine(PlainText.Visible(message));
        }
    }

    /// <summary>Keeps other threads from adding a message while the process ends.</summary>
    public void SayLast(string message, Action end)
    {
        lock (gate)
        {
            Say(message);
            end();
        }
    }

    /// <summary>Names a step once it has lasted a while. Quick work says nothing, so that its result stands alone.</summary>
    public void Progress(string step)
    {
        lock (gate)
        {
            EndProgress();
            pendingProgress = new Timer(_ => Say($"{step}..."), null, QuietTime, Timeout.InfiniteTimeSpan);
        }
    }

    public void Warn(string message) => Say($"warning: {message}");

    public void WarnAll(IEnumerable<string> messages) => messages.ToList().ForEach(Warn);

    public void Dispose() => EndProgress();

    private void EndProgress() => pendingProgress?.Dispose();
}

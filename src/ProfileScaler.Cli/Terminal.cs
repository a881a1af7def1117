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
    private readonly List<string> warnings = [];
    private readonly HashSet<string> warned = [];
    private Timer? pendingProgress;

    /// <summary>The folder where the search for <c>profilescaler.json</c> starts, or null for no search.</summary>
    public string? Folder { get; init; } = CurrentFolder();

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Every warning so far, in order.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            lock (gate)
            {
                return [.. warnings];
            }
        }
    }

    /// <summary>Prints a result on standard output.</summary>
    /// <param name="view">The result.</param>
    /// <param name="asJson">Whether to print it as JSON, which lists every warning so far.</param>
    /// <param name="alarm">A sentence to follow the answer of a summary, if any.</param>
    public void Show(IResultView view, bool asJson, string? alarm)
    {
        EndProgress();
        if (asJson)
        {
            JsonOutput.Write(view, Warnings, outputBytes);
            return;
        }

        var parts = view.Summarize().ToList();
        if (alarm is not null)
        {
            parts.Insert(1, new Paragraph(alarm, Tone.Alarm));
        }

        TerminalOutput.Write(parts, output, colour);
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

    /// <summary>Prints a warning on standard error, unless it has been given before.</summary>
    public void Warn(string message)
    {
        lock (gate)
        {
            var isNew = warned.Add(message);
            if (isNew)
            {
                warnings.Add(message);
                Say($"warning: {message}");
            }
        }
    }

    public void WarnAll(IEnumerable<string> messages)
    {
        foreach (var message in messages)
        {
            Warn(message);
        }
    }

    public void Dispose() => EndProgress();

    /// <summary>A shell can be in a folder that has been deleted, and most commands still work from there.</summary>
    private static string? CurrentFolder()
    {
        try
        {
            return Environment.CurrentDirectory;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void EndProgress() => pendingProgress?.Dispose();
}

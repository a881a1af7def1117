using System.Diagnostics.Tracing;
using ProfileScaler.Runtime.Reach;

namespace ProfileScaler.Runtime.Requests;

/// <summary>
/// Hears of the start and the end of each request, from every ASP.NET Core host in the process and whatever its server.
/// Both come in the request's own execution context: the start before any middleware runs, and the end after the
/// response is sent.
/// </summary>
/// <remarks>
/// The host's <c>DiagnosticListener</c> announces requests too, but a program can tell that it has a subscriber. MVC
/// then logs more and takes other paths, and every other subscriber gets the events. Its event source has none of those
/// effects, and makes the host start no <c>Activity</c>.
/// </remarks>
internal sealed class HostingEvents : EventListener
{
    private const string SourceName = "Microsoft.AspNetCore.Hosting";
    private const string SupportSwitch = "System.Diagnostics.Tracing.EventSource.IsSupported";

    // The start's payload is the request's method and then its path, which is escaped and has no query.
    private const string StartEvent = "RequestStart";
    private const string StopEvent = "RequestStop";
    private const int PlaceOfPath = 1;

    private static int warnings;

    private HostingEvents() { }

    /// <summary>Listens for the rest of the process, or says why it cannot. It never throws.</summary>
    public static void Listen()
    {
        var isSwitchSet = AppContext.TryGetSwitch(SupportSwitch, out var isSupported);
        if (isSwitchSet && !isSupported)
        {
            WarnOnce("the program was built with EventSourceSupport set to false.");
            return;
        }

        try
        {
            // The event sources hold on to the listener.
            _ = new HostingEvents();
        }
        catch (Exception failure)
        {
            WarnOnce(failure.Message);
        }
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == SourceName)
        {
            EnableEvents(eventSource, EventLevel.Informational);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        try
        {
            if (eventData.EventName == StartEvent)
            {
                RequestCounter.Current!.Begin((string)eventData.Payload![PlaceOfPath]!);
            }
            else if (eventData.EventName == StopEvent)
            {
                RequestCounter.Current!.End();
            }
        }
        catch (Exception failure)
        {
            Following.Fail(failure);
            WarnOnce(failure.Message);
        }
    }

    // A request that is not counted leaves T too low, which makes the rates in the field too high and never too low.
    private static void WarnOnce(string reason)
    {
        var earlierWarnings = Interlocked.Exchange(ref warnings, 1);
        if (earlierWarnings == 0)
        {
            HostConsole.Warn("HTTP requests cannot be counted: " + reason);
        }
    }
}

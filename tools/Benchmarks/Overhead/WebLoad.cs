using System.Diagnostics;

namespace Benchmarks;

/// <summary>Starts the web sample on loopback, and asks it for quotes as fast as it answers, for a few seconds.</summary>
internal static class WebLoad
{
    private const double WarmUpSeconds = 7,
        SliceSeconds = 0.15;

    public static Session Start(Variant variant)
    {
        var server = new WebServer(variant);
        try
        {
            Throughput(server, connections: 1, WarmUpSeconds);
        }
        catch
        {
            server.Dispose();
            throw;
        }

        Sample Measure(string connectionsText, int connections) =>
            new(
                $"web, {connectionsText}: requests a second",
                Throughput(server, connections, SliceSeconds),
                server.Answers
            );
        return new Session(() => [Measure("1 connection", 1), Measure("2 connections", 2)], server.Process);
    }

    private static double Throughput(WebServer server, int connections, double seconds)
    {
        var clock = Stopwatch.StartNew();
        var requests = server.Ask(connections, _ => clock.Elapsed.TotalSeconds < seconds);
        return requests / clock.Elapsed.TotalSeconds;
    }
}

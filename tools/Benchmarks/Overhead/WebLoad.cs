using System.Diagnostics;

namespace Benchmarks;

/// <summary>Starts the web sample on loopback, and asks it for quotes as fast as it answers, for a few seconds.</summary>
internal static class WebLoad
{
    private const double WarmUpSeconds = 7,
        SliceSeconds = 0.15;

    private static readonly HttpClient Client = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = TimeSpan.FromSeconds(30),
    };

    private static readonly string[] Queries =
    [
        "quote?item=tea&quantity=3",
        "quote?item=tea&quantity=250",
        "quote?item=tea&quantity=40&coupon=none",
    ];

    public static Session Start(Variant variant)
    {
        Process server = Session.Start(variant);
        try
        {
            var address = new Uri(Session.Await(server, "http://127.0.0.1:"));
            Uri[] queries = Array.ConvertAll(Queries, query => new Uri(address, query));
            string answers = string.Join('\n', queries.Select(query => Client.GetStringAsync(query).Result));
            Throughput(queries, connections: 1, WarmUpSeconds);
            return new Session(
                () =>
                    [
                        new Sample(
                            "web, 1 connection: requests a second",
                            Throughput(queries, connections: 1, SliceSeconds),
                            answers
                        ),
                        new Sample(
                            "web, 2 connections: requests a second",
                            Throughput(queries, connections: 2, SliceSeconds),
                            answers
                        ),
                    ],
                server
            );
        }
        catch
        {
            server.Kill(entireProcessTree: true);
            throw;
        }
    }

    private static double Throughput(Uri[] queries, int connections, double seconds)
    {
        var clock = Stopwatch.StartNew();
        async Task<int> Ask()
        {
            int requests = 0;
            while (clock.Elapsed.TotalSeconds < seconds)
            {
                await Client.GetByteArrayAsync(queries[requests++ % queries.Length]);
            }

            return requests;
        }

        return Task.WhenAll(Enumerable.Range(0, connections).Select(_ => Ask())).Result.Sum()
            / clock.Elapsed.TotalSeconds;
    }
}

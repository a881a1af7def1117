using System.Diagnostics;

namespace Benchmarks;

/// <summary>The web sample, running on loopback, with a client that asks it for quotes.</summary>
internal sealed class WebServer : IDisposable
{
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

    private readonly Uri[] queries;

    public WebServer(Variant variant)
    {
        Process = Session.Start(variant);
        try
        {
            var address = new Uri(Session.Await(Process, "http://127.0.0.1:"));
            queries = Array.ConvertAll(Queries, query => new Uri(address, query));
            Answers = string.Join('\n', queries.Select(query => Client.GetStringAsync(query).Result));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Process Process { get; }

    /// <summary>What it answers to each query, which no variant may change.</summary>
    public string Answers { get; }

    /// <summary>Asks as fast as it answers.</summary>
    public void Ask(int connections, int requestsOnEach)
    {
        async Task OnOneConnection()
        {
            for (var request = 0; request < requestsOnEach; request++)
            {
                await Client.GetByteArrayAsync(queries[request % queries.Length]);
            }
        }

        Task.WhenAll(Enumerable.Range(0, connections).Select(_ => OnOneConnection())).Wait();
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
    }
}

using System.CommandLine;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>
/// Measures what it costs the web sample to count, and to record reach. The client shares the machine, so the measure is
/// the server's own processor time, and not the requests that it serves in a second.
/// </summary>
internal static class WebCommand
{
    private const int Connections = 8;
    private const int WarmUpRequests = 100_000;
    private const int RequestsOfTurn = 4000;
    private const int TurnsOfStart = 25;
    private const int MemorySteps = 4;
    private const int RequestsOfMemoryStep = 250_000;

    public static Command Create()
    {
        var starts = new Option<int>("--starts")
        {
            Description = "How many times to start each server. The JIT's choices differ from one start to the next.",
            DefaultValueFactory = _ => 6,
        };
        var command = new Command("web", "Measure the cost and memory of recording in the web sample.") { starts };
        command.SetAction(parsed => Run(Math.Max(2, parsed.GetValue(starts))));
        return command;
    }

    private static void Run(int starts)
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Build();
        var program = Repository.Build("testdata/WebShop");
        cli.Run(
            "instrument",
            Path.GetDirectoryName(program)!,
            "--out",
            scratch["counted"],
            "--demand",
            "WebShop.Shop.Serve"
        );

        // A thread that spins while it waits would add CPU time that no request needs, and so hide a difference.
        var noSpinning = ("DOTNET_ThreadPool_UnfairSemaphoreSpinLimit", "0");
        Variant Following(string name, string period) =>
            new(
                name,
                ["dotnet", Path.Combine(scratch["counted"], Path.GetFileName(program))],
                [("PROFILESCALER_DIR", scratch[$"counters-{period}"]), ("PROFILESCALER_PER_DEMAND", period), noSpinning]
            );
        var plain = new Variant("Plain", ["dotnet", program], [noSpinning]);
        var counting = Following("Counting alone", "0");
        var followingAll = Following("Every demand followed", "1");
        Variant[] variants = [plain, counting, Following("One demand in 100 followed", "100"), followingAll];

        var turns = Enumerable.Range(0, starts).SelectMany(_ => MicrosecondsOfEachTurn(variants)).ToList();
        Console.WriteLine(
            MarkdownTable.Format(
                ["Variant", "Server CPU µs a request", "Throughput, of plain"],
                CostRows(variants, turns)
            )
        );
        Console.WriteLine();

        var steps = Enumerable.Range(1, MemorySteps).Select(step => $"MB at {step * RequestsOfMemoryStep:N0}");
        Console.WriteLine(MarkdownTable.Format(["Variant", .. steps], [MemoryRow(counting), MemoryRow(followingAll)]));
        Console.WriteLine();
        Console.WriteLine(Hardware.Describe());
    }

    /// <summary>Starts a server for each variant, and gives each round's CPU time per request for each.</summary>
    private static List<double[]> MicrosecondsOfEachTurn(Variant[] variants)
    {
        var servers = new List<WebServer>();
        try
        {
            foreach (var variant in variants)
            {
                servers.Add(new WebServer(variant));
                if (servers[^1].Answers != servers[0].Answers)
                {
                    throw new ToolFailedException($"The answers of '{variant.Name}' are not the plain program's.");
                }

                Serve(servers[^1], WarmUpRequests);
            }

            return [.. Enumerable.Range(0, TurnsOfStart).Select(round => OneRound(servers, first: round))];
        }
        finally
        {
            servers.ForEach(server => server.Dispose());
        }
    }

    // The clock runs for the whole round, so that it takes in the snapshots that a server writes between its turns.
    private static double[] OneRound(List<WebServer> servers, int first)
    {
        var before = servers.ConvertAll(CpuTime);
        for (var turn = 0; turn < servers.Count; turn++)
        {
            Serve(servers[(first + turn) % servers.Count], RequestsOfTurn);
        }

        return [.. servers.Zip(before, (server, time) => (CpuTime(server) - time).TotalMicroseconds / RequestsOfTurn)];
    }

    private static IEnumerable<string[]> CostRows(Variant[] variants, List<double[]> turns)
    {
        foreach (var (index, variant) in variants.Index())
        {
            // The turns of one process are not independent, so the error is worked out from whole starts.
            var ofEachStart = turns
                .Chunk(TurnsOfStart)
                .Select(start => start.Sum(turn => turn[0]) / start.Sum(turn => turn[index]))
                .ToList();
            var throughput = ofEachStart.Average();
            var variance = ofEachStart.Sum(one => Math.Pow(one - throughput, 2)) / (ofEachStart.Count - 1);
            var standardError = Math.Sqrt(variance / ofEachStart.Count);

            var microseconds = turns.Average(turn => turn[index]);
            yield return [variant.Name, $"{microseconds:F1}", $"{throughput:P1} (standard error {standardError:P1})"];
        }
    }

    private static string[] MemoryRow(Variant variant)
    {
        using var server = new WebServer(variant);
        List<string> row = [variant.Name];
        for (var step = 0; step < MemorySteps; step++)
        {
            Serve(server, RequestsOfMemoryStep);
            server.Process.Refresh();
            row.Add($"{server.Process.WorkingSet64 / (double)(1 << 20):F0}");
        }

        return [.. row];
    }

    private static void Serve(WebServer server, int requests) =>
        server.Ask(Connections, requestsOnEach: requests / Connections);

    private static TimeSpan CpuTime(WebServer server)
    {
        server.Process.Refresh();
        return server.Process.TotalProcessorTime;
    }
}

using System.Diagnostics;
using System.Net;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

[BuildsPrograms]
public sealed class WebShopTests
{
    [Fact]
    public async Task A_published_service_is_collected_in_windows_while_it_serves()
    {
        using var scratch = new ScratchFolder();
        var (counters, first, second) = (scratch["counters"], scratch["first.psprof"], scratch["second.psprof"]);
        Outcome
            .OfDotnet(
                "publish",
                Repository.TestData("WebShop"),
                "--artifacts-path",
                scratch["build"],
                "-o",
                scratch["published"],
                "-nodeReuse:false"
            )
            .Succeeded();
        Command
            .Run("instrument", scratch["published"], "--out", scratch["counted"], "--demand", "WebShop.Shop.Serve")
            .Succeeded();
        using var service = new LiveProcess(
            new("dotnet", ["WebShop.dll"]) { WorkingDirectory = scratch["counted"] },
            counters,
            LiveProcess.Often
        );
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(service.ReadLine()!),
        };
        var cancellation = TestContext.Current.CancellationToken;

        Assert.Contains(
            "\"totalCents\":1190",
            await client.GetStringAsync("quote?item=tea&quantity=2", cancellation),
            StringComparison.Ordinal
        );
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await client.GetAsync("quote?item=tea&quantity=0", cancellation)).StatusCode
        );
        LiveProcess.UntilCounted(counters, 2);
        Command.Run("collect", counters, "--out", first).Succeeded();
        for (var i = 0; i < 3; i++)
        {
            await client.GetStringAsync("quote?item=mug&quantity=10&coupon=TENTH", cancellation);
        }

        LiveProcess.Signal("TERM", service.Id);
        service.Ended().Succeeded();
        Command.Run("collect", counters, "--since", first, "--out", second).Succeeded();

        var (before, window) = (ProfileFile.Read(first), ProfileFile.Read(second));
        Assert.Equal((2, 0, false), (before.Demands, before.Calls("::Redeem("), before.Complete));
        Assert.Equal((3, 3, true), (window.Demands, window.Calls("::Redeem("), window.Complete));
        Assert.Equal(1, Command.Run("compare", "--test", first, "--field", second, "--max-scale", "1").ExitCode);

        await AssertReachUnderLoadIsTheClientsTally(scratch);
    }

    // This shares the build above, which takes far longer than either check.
    private static async Task AssertReachUnderLoadIsTheClientsTally(ScratchFolder scratch)
    {
        const int Requests = 3000;
        var command = new ProcessStartInfo("dotnet", ["WebShop.dll"]) { WorkingDirectory = scratch["counted"] };
        command.Environment[CounterFolder.PerDemandVariable] = "1";
        using var service = new LiveProcess(command, scratch["followed"], LiveProcess.Often);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(service.ReadLine()!),
        };

        // One request in three has a coupon, and one in five has a bad quantity, which ends it before the pricing.
        var load = new ParallelOptions { MaxDegreeOfParallelism = 16 };
        await Parallel.ForAsync(0, Requests, load, async (i, cancellation) =>
        {
            var query = $"quote?item=tea&quantity={i % 5}{(i % 3 == 0 ? "&coupon=TENTH" : "")}";
            using var response = await client.GetAsync(query, cancellation);
            Assert.Equal(i % 5 != 0, response.IsSuccessStatusCode);
        });
        LiveProcess.Signal("TERM", service.Id);
        service.Ended().Succeeded();

        var profile = CounterFolder.Collect(scratch["followed"]);
        var rows = SegmentTable.Of(profile, "field").Rows;
        long? ReachOf(string method) => rows.First(row => row.Segment.Method == $"WebShop.{method}").Reach;
        Assert.Equal(
            (Requests, 2400, 800),
            (ReachOf("Shop.Serve"), ReachOf("Pricing.Quote"), ReachOf("Pricing.Redeem"))
        );
        Assert.Equal(Requests, profile.KeptDemands.Length);
    }
}

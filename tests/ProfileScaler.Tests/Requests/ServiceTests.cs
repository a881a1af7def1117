using System.Diagnostics;
using System.Text.RegularExpressions;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Runtime;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Requests;

[BuildsPrograms]
public sealed partial class ServiceTests(ServiceBuild build) : IClassFixture<ServiceBuild>, IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Counters => scratch["counters"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Each_request_to_a_controller_a_minimal_API_or_nothing_is_one_demand()
    {
        using var service = Start(build.Counted);
        await service.SendMixedLoad(secondRoute: "orders");
        service.Stop();

        var collected = Command.Run("collect", Counters, "--out", scratch["field.psprof"]).Succeeded();

        RunningService.AssertTallyOfMixedLoad(ProfileFile.Read(scratch["field.psprof"]));
        Assert.Contains("400 demands (HTTP requests)", collected.Unwrapped, StringComparison.Ordinal);
        Assert.Contains(
            "No request has matched --exclude-path '/control/*'.",
            collected.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_request_in_flight_is_a_demand_of_the_window_in_which_it_ends()
    {
        using var service = Start(build.Counted);
        var held = service.Expect("/hold");
        await service.Expect("/control/held");
        await service.Expect("/steps/2");
        await service.Expect("/steps/3");

        // This check runs last, so a snapshot that has it also has the start of all three requests.
        await service.Expect("/health");
        LiveProcess.Until(() => CounterFolder.Collect(Counters, demands: 1).Calls("::Check(") == 1);
        LiveProcess.UntilCounted(Counters, 2);
        Command.Run("collect", Counters, "--out", scratch["first.psprof"]).Succeeded();
        await service.Expect("/control/release");
        await held;
        await service.Expect("/steps/0");
        service.Stop();

        var first = ProfileFile.Read(scratch["first.psprof"]);
        var window = CounterFolder.CollectSince(Counters, scratch["first.psprof"]);
        Assert.Equal((2, 5), (first.Demands, first.Calls("::Step(")));
        Assert.Equal((2, 1, 1), (window.Demands, window.Calls("::Step("), RunningService.ReachOf(window, "Step")));
        Assert.Equal(DemandSources.Requests, window.DemandSources);
    }

    [Fact]
    public async Task A_service_that_is_only_checked_has_no_demands_and_gives_no_profile()
    {
        using var service = Start(build.Counted);
        await service.Expect("/health");
        service.Stop();

        Command.Run("collect", Counters, "--out", scratch["field.psprof"]).Refused("no HTTP request has ended");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public async Task With_only_a_library_counted_T_starts_after_its_first_use_however_few_are_followed(int followOneIn)
    {
        // The recorder starts in the middle of the first request, whose work counts although it is not in T.
        using var service = Start(build.Instrument($"library{followOneIn}", "--include", "Service.Logic"), followOneIn);
        for (var request = 0; request < 100; request++)
        {
            await service.Expect("/steps/2");
        }

        service.Stop();

        var profile = CounterFolder.Collect(Counters);
        Assert.Equal((99, 200), (profile.Demands, profile.Calls("::Step(")));
        Assert.Equal(followOneIn > 0 ? true : null, ReachBasis.Of(profile)?.IsSample);
    }

    [Theory]
    [InlineData("--quiet=1", "no activity")]
    [InlineData("--log=1", "Request finished")]
    public async Task Responses_activities_and_logs_are_those_of_the_plain_service(string setting, string expected)
    {
        var plain = await AllThatCanBeSeen(build.Plain, setting);
        var counted = await AllThatCanBeSeen(build.Counted, setting);

        Assert.Contains(plain, line => line.Contains(expected, StringComparison.Ordinal));
        Assert.Equal(plain, counted);
        Assert.Equal(4, CounterFolder.Collect(Counters).Demands);
    }

    [Fact]
    public async Task A_followed_request_has_the_trace_id_that_its_client_sent()
    {
        const string TraceId = "0af7651916cd43dd8448eb211c80319c";
        using var service = Start(build.Counted, followOneIn: 1, "--log=1");
        service.SendHeader("traceparent", $"00-{TraceId}-b7ad6b7169203331-01");
        await service.Expect("/orders/1");
        service.Stop();

        Assert.Equal(TraceId, Assert.Single(CounterFolder.Collect(Counters).KeptDemands).TraceId);
    }

    [Fact]
    public async Task A_suite_with_WebApplicationFactory_counts_its_requests_and_serves_every_analysis()
    {
        var (test, field) = (scratch["test.psprof"], scratch["field.psprof"]);
        build.Test(test, "--exclude-path", "/health", "--per-test").Succeeded();

        // The unit test's five steps are executions, but are in no demand.
        var profile = ProfileFile.Read(test);
        Assert.Equal((4, DemandSources.Requests, 4), (profile.Demands, profile.DemandSources, profile.PassedTests));
        Assert.Equal((3 + 4 + 5, 3), (profile.Calls("::Step("), RunningService.ReachOf(profile, "Step")));

        using var service = Start(build.Counted);
        await service.Expect("/steps/6");
        await service.Expect("/steps/6");
        service.Stop();
        Command.Run("collect", Counters, "--out", field).Succeeded();

        var comparison = Command.Run("compare", "--test", test, "--field", field, "--json").Json;
        var step = comparison.Items("segments").Single(row => row.Text("method") == "Service.Logic.Work.Step");
        Assert.Equal((3, 6), (step.Number("testRate"), step.Number("fieldRate")));
        Assert.DoesNotContain("as demands", comparison.GetProperty("warnings").ToString(), StringComparison.Ordinal);
        Command.Run("report", "--test", test, "--field", field, "--out", scratch["report.html"]).Succeeded();
        Command.Run("recommend", "--test", test, "--field", field).Succeeded();
        Command.Run("pick", "--test", test, "--field", field).Succeeded();

        // Nothing calls the action that no request ran, and yet the next request may.
        var worstCase = Command.Run("worst-case", "--test", field, "--json").Json;
        Assert.Contains(
            "OrdersController.Cancel",
            worstCase.GetProperty("unbounded").ToString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_suite_that_makes_no_request_takes_each_test_as_a_demand()
    {
        var outcome = build.Test(scratch["test.psprof"], "--", "--filter", "Unit_of").Succeeded();

        var profile = ProfileFile.Read(scratch["test.psprof"]);
        Assert.Contains("warning: The tests made no HTTP request", outcome.Error, StringComparison.Ordinal);
        Assert.Equal((1, DemandSources.Tests), (profile.Demands, profile.DemandSources));
        Assert.Equal((5, 1), (profile.Calls("::Step("), RunningService.ReachOf(profile, "Step")));
        Assert.Equal(["Service", "Service.Logic"], profile.Assemblies.Select(assembly => assembly.Map.Name));
    }

    /// <summary>Ports, times and the ids of connections differ from run to run.</summary>
    [GeneratedRegex(@"127\.0\.0\.1:\d+|[\d.,]+ms|0H[0-9A-V]{11}|Date: .*")]
    private static partial Regex Varying();

    private RunningService Start(string program, int followOneIn = 1, params string[] arguments) =>
        new(new ProcessStartInfo("dotnet", [program, .. arguments]), Counters, followOneIn);

    /// <summary>The lines are sorted, since a request can be logged as finished after the next has begun.</summary>
    private async Task<List<string>> AllThatCanBeSeen(string program, string setting)
    {
        using var service = Start(program, followOneIn: 1, setting);
        var seen = new List<string>();
        foreach (var path in new[] { "/trace", "/orders/2", "/fail", "/nowhere", "/health" })
        {
            using var response = await service.Get(path);
            seen.Add($"{path} {response} {await response.Content.ReadAsStringAsync()}");
        }

        seen.AddRange(service.Stop().Split('\n'));
        return [.. seen.Select(line => Varying().Replace(line, "")).Order(StringComparer.Ordinal)];
    }
}

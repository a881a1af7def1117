using System.Diagnostics;
using System.Net;
using System.Text;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Runtime;

namespace ProfileScaler.Tests.Requests;

/// <summary>A process of testdata/Requests/Service, which listens on loopback, and a client for it.</summary>
internal sealed class RunningService : IDisposable
{
    private readonly LiveProcess process;
    private readonly StringBuilder earlyOutput = new();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });

    public RunningService(ProcessStartInfo command, string counters, int followOneIn = 1)
    {
        command.Environment[CounterFolder.PerDemandVariable] = $"{followOneIn}";
        process = new LiveProcess(command, counters, LiveProcess.Often);
        var line = process.ReadLine();
        while (line is not null && !line.StartsWith("http://", StringComparison.Ordinal))
        {
            earlyOutput.AppendLine(line);
            line = process.ReadLine();
        }

        client.BaseAddress = new Uri(line ?? throw new InvalidOperationException(process.Ended().Error));
    }

    /// <summary>Asserts the profile of <see cref="SendMixedLoad"/>, when <c>/health*</c> is left out.</summary>
    public static void AssertTallyOfMixedLoad(Profile profile)
    {
        // In each of 100 rounds, four requests are demands, and two health checks are not. The first two requests take
        // 0, 1, 2 and 3 steps in turn, which makes 150 steps for each of them, in 75 of the rounds.
        Assert.Equal((400, DemandSources.Requests), (profile.Demands, profile.DemandSources));
        Assert.Equal((300, 150), (profile.Calls("::Step("), ReachOf(profile, "Step")));
        Assert.Equal((200, 1), (profile.Calls("::Check("), ReachOf(profile, "Check")));
        Assert.Equal((400, true, 0), (profile.KeptDemands.Length, profile.Complete, profile.Failures));
    }

    public static long? ReachOf(Profile profile, string method) =>
        SegmentTable.Of(profile, "field").Rows.First(row => row.Segment.Method == $"Service.Logic.Work.{method}").Reach;

    public void SendHeader(string name, string value) => client.DefaultRequestHeaders.Add(name, value);

    public Task<HttpResponseMessage> Get(string path) => client.GetAsync(path, TestContext.Current.CancellationToken);

    public async Task Expect(string path, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await Get(path);
        Assert.Equal(status, response.StatusCode);
    }

    /// <param name="secondRoute">The route of each round's second request: a controller's, if there are any.</param>
    public Task SendMixedLoad(string secondRoute) =>
        Parallel.ForAsync(0, 100, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (round, _) =>
        {
            await Expect($"/steps/{round % 4}");
            await Expect($"/{secondRoute}/{round % 4}?from=/health");
            await Expect("/fail", HttpStatusCode.InternalServerError);
            await Expect("/nowhere/health", HttpStatusCode.NotFound);
            await Expect("/health");
            await Expect("/%48EALTH/ready?full=1");
        });

    /// <summary>Shuts it down, and returns all that it has printed but its address.</summary>
    public string Stop()
    {
        LiveProcess.Signal("TERM", process.Id);
        var ended = process.Ended().Succeeded();
        Assert.Equal("", ended.Error);
        return earlyOutput + ended.Output;
    }

    public void Dispose()
    {
        client.Dispose();
        process.Dispose();
    }
}

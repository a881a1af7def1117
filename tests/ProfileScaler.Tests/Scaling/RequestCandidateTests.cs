using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

public sealed class RequestCandidateTests
{
    [Fact]
    public void A_test_that_makes_ten_requests_adds_ten_demands()
    {
        using var scratch = new ScratchFolder();
        var code = Recordings.Build("App", ("Route", 10), ("Rare", 2));
        var requests = new AssemblyCounts(new PackedMap(RequestMaps.OfDemands([])), [10], 0);
        SparseCounts[] counts = [new(code.Packed.Id, [0, 1], [10, 2]), new(requests.Packed.Id, [0], [10])];
        var suite = Recordings.Of(10, code, requests) with
        {
            DemandSources = DemandSources.Requests,
            Tests = [new TestPart("T.Browses", 1, TimeSpan.FromSeconds(1), [.. counts])],
        };
        var field = Recordings.Of(1, Recordings.Build("App", ("Route", 1), ("Rare", 1)));
        string[] inputs = ["--test", scratch.Save("t.psprof", suite), "--field", scratch.Save("f.psprof", field)];

        var advice = Command.Run(["recommend", .. inputs, "--by", "executions", "--budget", "1", "--json"]).Json;

        // A second run of the only test doubles both the counts and the demands, so the rates stay at 1 and 0.2.
        Assert.Equal((1 + (1 / 0.2)) / 2, advice.GetProperty("after").Number("scaleFactor"), 1e-9);
    }
}

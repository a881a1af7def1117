using System.Text.RegularExpressions;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Selection;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Runtime.Requests;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Requests;

public sealed class RequestSettingsTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("/health", "/HEALTH/", true)]
    [InlineData("/health/", "/health", true)]
    [InlineData("/health", "/health/ready", false)]
    [InlineData("/health", "/api/health", false)]
    [InlineData("/health/*", "/health", true)]
    [InlineData("/health/*", "/healthy", false)]
    [InlineData("*.css", "/static/site/main.css", true)]
    [InlineData("/v?/ping", "/v2/ping", true)]
    [InlineData("/", "", true)]
    [InlineData("/", "/orders", false)]
    public void A_glob_matches_a_whole_path_as_routing_would(string glob, string path, bool matches) =>
        Assert.Equal(matches, PathGlob.Matches(glob, path));

    [Fact]
    public void Globs_agree_with_regular_expressions()
    {
        var random = new Random(1);
        string Draw(string letters) => new(random.GetItems(letters.AsSpan(), random.Next(7)));
        for (var trial = 0; trial < 2000; trial++)
        {
            var (glob, path) = ($"/{Draw("ab*?")}", $"/{Draw("ab")}a");
            var pattern = $"^{glob.Replace('?', '.').Replace("*", ".*", StringComparison.Ordinal)}$";
            var expected = Regex.IsMatch(path, pattern) || Regex.IsMatch(path + "/", pattern);
            Assert.True(expected == PathGlob.Matches(glob, path), $"{glob} {path}");
        }
    }

    [Theory]
    [InlineData("--requests --demand Shop.Serve", "either --requests or --demand")]
    [InlineData("--exclude-path /health", "needs --requests")]
    [InlineData("--requests --exclude-path health", "'health' can match no request")]
    [InlineData("--requests --exclude-path /*", "'/*' matches every request")]
    [InlineData("--requests --exclude-path *", "'*' matches every request")]
    public void Options_that_would_give_a_wrong_T_are_refused(string options, string reason) =>
        Command.Run(["instrument", scratch.Root, "--out", scratch["counted"], .. options.Split(' ')]).Refused(reason);

    [Fact]
    public void A_publish_without_event_sources_is_refused()
    {
        string[] step = ["publish-step", scratch.Root, scratch["counted"], "--own=Shop.dll"];

        Command.Run([.. step, "--requests=true", "--no-events"]).Refused("-p:EventSourceSupport=true");
    }

    [Fact]
    public void A_sum_of_requests_with_other_paths_left_out_says_so_ever_after()
    {
        var all = Collect("all", Requests(90));
        var some = Collect("some", Requests(10, "/health"));
        var alike = Collect("alike", Requests(5, "/health"));

        var unlike = Command.Run("merge", all, some, "--out", scratch["unlike.psprof"]).Succeeded();
        var sound = Command.Run("merge", some, alike, "--out", scratch["sound.psprof"]).Succeeded();
        var compared = Command.Run("compare", "--test", some, "--field", scratch["unlike.psprof"]).Succeeded();

        Assert.Contains("adds up unlike demands", unlike.Error, StringComparison.Ordinal);
        Assert.Contains("HTTP requests with other paths left out", compared.Error, StringComparison.Ordinal);
        Assert.Equal("", sound.Error);
        Assert.Contains("15 demands (HTTP requests)", sound.Unwrapped, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scope_that_holds_all_the_code_leaves_out_no_row()
    {
        var table = SegmentTable.Of(ProfileFile.Read(Collect("field", Requests(10))), "field");

        var narrowed = Narrowing.Apply(table, new CodeFilter(["Shop"], []));

        Assert.Equal([false, false], narrowed.Rows.Select(row => row.Segment.IsLeftOut));
    }

    [Fact]
    public void A_folder_with_requests_and_demand_methods_is_warned_of()
    {
        scratch.SaveCounters("mixed/new.pscount", "new", ProcessState.Exited, Requests(10), Shop());
        scratch.SaveCounters("mixed/old.pscount", "old", ProcessState.Exited, Recordings.Build("Shop", ("Serve", 3)));

        var collected = Command.Run("collect", scratch["mixed"], "--out", scratch["mixed.psprof"]).Succeeded();

        Assert.Contains("calls of the demand methods and HTTP requests", collected.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_demand_method_in_a_process_that_counts_requests_adds_no_demands()
    {
        var path = Collect("plug-in", Requests(10), Recordings.Build("PlugIn", ("Serve", 10)));

        Assert.Equal(10, ProfileFile.Read(path).Demands);
    }

    private static AssemblyCounts Shop() => Recordings.Build("Shop", ("Pay", 7));

    private static AssemblyCounts Requests(long count, params string[] excludedPaths) =>
        new(new PackedMap(RequestMaps.OfDemands(excludedPaths)), [count], Demands: 0);

    private string Collect(string name, params AssemblyCounts[] builds)
    {
        scratch.SaveCounters($"{name}/process.pscount", name, ProcessState.Exited, [.. builds, Shop()]);
        return scratch.Save($"{name}.psprof", CounterFolder.Collect(scratch[name]));
    }
}

using ProfileScaler.Cli.Options;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Profiles;

public sealed class ReachTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("psprof")]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Reach_comes_back_from_every_format_that_holds_it(string format)
    {
        foreach (var period in new[] { 1, 10 })
        {
            var profile = Served(
                demands: 1000,
                period,
                count: 700,
                entered: 30,
                rareCount: 5,
                rareEntered: period == 1 ? 2 : 0
            );
            var path = scratch.Save("field.psprof", profile);
            if (format != "psprof")
            {
                path = scratch[$"field.{format}"];
                Command.Run("export", scratch["field.psprof"], "--format", format, "--out", path).Succeeded();
            }

            var table = SegmentTable.Read(path);

            (long?, double?)[] expected = period == 1 ? [(30, 0.03), (2, 0.002)] : [(30, 0.3), (1, 0.005)];
            Assert.Equal(expected, table.Rows.Select(row => (row.Reach, row.ReachShare)));
            Assert.Equal(1000 / period, table.ReachDemands);
        }
    }

    [Fact]
    public void Samples_at_different_rates_are_weighted_by_the_demands_that_they_stand_for()
    {
        // All of a small site's 100 demands enter, and 1 in 10 of a large site's 9,900: 1,090 of 10,000.
        var small = Served(demands: 100, period: 1, count: 100, entered: 100);
        var large = Served(demands: 9900, period: 99, count: 990, entered: 10);

        var table = small.Plus(large).Table();

        Assert.Equal(0.109, table.Rows[0].ReachShare!.Value, 12);
        Assert.Equal(101, table.ReachDemands);
    }

    [Fact]
    public void An_export_of_samples_at_different_rates_reads_back()
    {
        var sum = Served(demands: 50, period: 1, count: 50, entered: 50)
            .Plus(Served(500, period: 100, count: 500, entered: 5));

        Command
            .Run("export", scratch.Save("sum.psprof", sum), "--format", "csv", "--out", scratch["sum.csv"])
            .Succeeded();

        Assert.Equal(1, SegmentTable.Read(scratch["sum.csv"]).Rows[0].ReachShare);
    }

    [Fact]
    public void A_window_keeps_the_first_demands_to_enter_code_that_ran_at_start_up()
    {
        void Snapshots(long demands)
        {
            foreach (var process in new[] { "a", "b", "c" })
            {
                // The first demand does not enter Warm, and the second does.
                var build = Recordings.Build("App", ("Serve", demands), ("Warm", demands));
                var reach = new ReachSnapshot(
                    period: 1,
                    demands,
                    [new(build.Packed.Id, [demands, demands - 1], 0)],
                    []
                );
                using var file = File.Create(scratch.Write($"counters/{process}.pscount", ""));
                CounterFile.Write(
                    file,
                    new(process, ProcessState.Running, false, [new(build.Packed.Id, build.Packed.Bytes, build.Counts)])
                    {
                        Reach = reach,
                    }
                );
            }
        }

        Snapshots(demands: 1);
        var first = scratch.Save("first.psprof", CounterFolder.Collect(scratch["counters"]));
        Snapshots(demands: 2);

        Assert.Equal(3, ProfileFile.Read(first).Row("Warm").Reach);
        Assert.Equal(3, CounterFolder.CollectSince(scratch["counters"], first).Row("Warm").Reach);
    }

    [Fact]
    public void A_file_is_listed_once_however_many_links_lead_to_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows restricts symbolic links.");
        var file = scratch.Write("in/a.txt", "1");
        Directory.CreateSymbolicLink(scratch["in/self"], ".");
        File.CreateSymbolicLink(scratch["in/b.txt"], "a.txt");

        Assert.Equal([file], FileList.Of(scratch["in"]));
        Assert.Equal([file], FileList.Of(scratch["in"] + "/*.txt"));
    }

    [Fact]
    public void A_demand_that_has_not_ended_may_have_entered_whatever_ran()
    {
        var profile = Served(demands: 100, period: 1, count: 50, entered: 10);
        var build = profile.Assemblies[0];

        var row = (profile with { Assemblies = [build with { Reach = build.Reach! with { Demands = 97 } }] }).Row(
            "Pay"
        );

        Assert.Equal((10, 0.13), (row.Reach, row.ReachShare));
    }

    [Fact]
    public void A_sum_has_no_reach_if_a_part_has_none_and_merge_says_so()
    {
        var with = Served(demands: 100, period: 1, count: 50, entered: 10);
        var without = with.WithoutRecordedReach();

        var outcome = Command.Run(
            "merge",
            scratch.Save("a.psprof", with),
            scratch.Save("b.psprof", without),
            "--out",
            scratch["sum.psprof"]
        );

        Assert.Contains("no reach for App", outcome.Succeeded().Error, StringComparison.Ordinal);
        Assert.Null(ProfileFile.Read(scratch["sum.psprof"]).Row("Pay").Reach);
    }

    [Fact]
    public void Another_number_of_demands_drops_the_reach()
    {
        var profile = Served(demands: 100, period: 1, count: 50, entered: 10);

        Assert.Equal(
            (10, null),
            (profile.WithDemands(100).Row("Pay").Reach, profile.WithDemands(5000).Row("Pay").Reach)
        );
    }

    [Fact]
    public void Processes_that_are_demands_have_reach_for_free_and_are_numbered_as_they_started()
    {
        foreach (var (process, count) in new[] { ("c", 9L), ("a", 5L), ("b", 0L) })
        {
            scratch.SaveCounters(
                $"counters/{process}.pscount",
                process,
                ProcessState.Exited,
                Recordings.Build("App", ("Main", 1), ("Pay", count))
            );
        }

        var profile = CounterFolder.Collect(scratch["counters"]);

        var enteringPay = profile.KeptDemands.Where(demand => demand.Sets.Single().Segments().Contains(1));
        Assert.Equal((14, 2), (profile.Row("Pay").Count, profile.Row("Pay").Reach));
        Assert.Equal(["1", "3"], enteringPay.Select(demand => demand.Name));
    }

    [Fact]
    public void A_process_that_helps_to_serve_the_demands_of_another_has_no_reach()
    {
        scratch.SaveCounters("counters/a.pscount", "a", ProcessState.Exited, Recordings.Build("Front", ("Serve", 1)));
        scratch.SaveCounters("counters/b.pscount", "b", ProcessState.Exited, Recordings.Build("Front", ("Serve", 1)));
        scratch.SaveCounters("counters/c.pscount", "c", ProcessState.Exited, Recordings.Build("Back", ("Store", 2)));

        var profile = CounterFolder.Collect(scratch["counters"]);

        Assert.Equal((2, null), (profile.Row("Serve").Reach, profile.Row("Store").Reach));
    }

    [Fact]
    public void A_large_sum_keeps_a_bounded_number_of_demands_and_the_rarest_of_them()
    {
        var (common, rare) = (Run(rareCount: 0), Run(rareCount: 1));
        var sum = new ProfileSum();
        for (var i = 1; i <= 3 * KeptDemands.MostDemands; i++)
        {
            var run = i % 25_000 == 0 ? rare : common;
            sum.Add(run with { KeptDemands = [run.KeptDemands[0] with { Ordinal = i }] });
        }

        var ordinals = sum.ToProfile().KeptDemands.Select(demand => demand.Ordinal).ToList();

        Assert.Equal(KeptDemands.MostDemands, ordinals.Count);
        Assert.Equal([25_000, 50_000], ordinals.TakeLast(2));
    }

    [Fact]
    public void Tables_add_their_reach()
    {
        var first = scratch.Write("a.csv", "segment,length,count,reach\nloop,10,90,3\n");
        var second = scratch.Write("b.csv", "segment,length,count,reach\nloop,10,20,4\nmore,5,1,1\n");

        Command.Run("merge", first, second, "--demands", "10", "--out", scratch["sum.psprof"]).Succeeded();
        var tooFew = Command.Run("merge", first, second, "--demands", "5", "--out", scratch["few.psprof"]);

        var segments = Command.Run("show", scratch["sum.psprof"], "--json").Json.Items("segments");
        Assert.Equal([(7, 0.7), (1, 0.1)], segments.Select(row => (row.Number("reach"), row.Number("reachShare"))));
        Assert.Equal(2, tooFew.ExitCode);
        Assert.Contains("'loop' adds up to 7", tooFew.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("count", "5,6", "is above its count")]
    [InlineData("count", "500,101", "is above the 100 demands")]
    [InlineData("count", "5,0", "is 0, though the segment ran")]
    [InlineData("count", "5,", "is blank, though the segment ran")]
    [InlineData("rate", "0.05,6", "is above the executions that its rate gives")]
    [InlineData("rate", "0.05,0", "is 0, though the segment ran")]
    public void An_impossible_reach_is_refused_with_its_row(string column, string cells, string fault)
    {
        var path = scratch.Write("t.csv", $"segment,length,{column},reach\nfine,10,1,1\nodd,10,{cells}\n");

        var outcome = Command.Run("show", path, "--demands", "100");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches($"line 3.*'odd'.*{fault}", outcome.Error);
    }

    [Fact]
    public void A_set_of_segments_comes_back_as_it_was()
    {
        var random = new Random(14);
        for (var trial = 0; trial < 200; trial++)
        {
            var density = random.NextDouble();
            var segments = Enumerable
                .Range(0, 2000)
                .Where(_ => random.NextDouble() < density * density)
                .Append(70_000)
                .ToList();

            var set = SegmentSet.Of("map", segments);

            Assert.Equal(segments, set.Segments());
            Assert.Equal((true, false), (set.FitsIn(70_001), set.FitsIn(70_000)));
        }
    }

    private static Profile Run(long rareCount) =>
        ImpliedReach.AsOneDemand(Recordings.Of(1, Recordings.Build("App", ("Pay", 1), ("Rare", rareCount))));

    private static Profile Served(
        long demands,
        long period,
        long count,
        long entered,
        long rareCount = 0,
        long rareEntered = 0
    )
    {
        var build = Recordings.Build("App", ("Pay", count), ("Rare", rareCount));
        var reach = new ReachCounts([entered * period, rareEntered * period], demands, count + rareCount, period);
        return Recordings.Of(demands, build with { Reach = reach });
    }
}

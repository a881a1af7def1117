using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Picking;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

public sealed class PickTests : IDisposable
{
    private const int Segments = 8;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_picks_gain_within_their_guarantee_of_the_best_that_brute_force_finds()
    {
        var random = new Random(1978);
        int[] RandomDemand(double density) =>
            [0, .. Enumerable.Range(1, Segments - 1).Where(_ => random.NextDouble() < density)];
        for (var trial = 0; trial < 150; trial++)
        {
            var tests = Enumerable.Range(0, random.Next(1, 6)).Select(_ => RandomDemand(0.2)).ToList();
            var field = Enumerable.Range(0, 7).Select(_ => RandomDemand(0.35)).ToList();
            var count = random.Next(1, 4);

            var picks = Picker.Pick(Rescaling.Compare(Sum(tests).Table(), Sum(field).Table()), count).Items;

            double BoundWith(IEnumerable<int> chosen) =>
                Bound([.. tests, .. chosen.Select(index => field[index])], field);
            var picked = picks.Select(pick => (int)pick.Demand.Ordinal - 1).ToList();
            var subsets = Enumerable.Range(0, 1 << field.Count).Where(bits => int.PopCount(bits) == count);
            var best = subsets.Min(bits =>
                BoundWith(Enumerable.Range(0, field.Count).Where(index => (bits >> index & 1) == 1))
            );
            Assert.Equal(count, picked.Distinct().Count());
            Assert.Equal(BoundWith([]), picks[0].Before, 12);
            Assert.Equal(Enumerable.Range(0, field.Count).Min(index => BoundWith([index])), picks[0].After, 12);
            Assert.All(Enumerable.Range(1, count), taken =>
                Assert.Equal(BoundWith(picked.Take(taken)), picks[taken - 1].After, 12)
            );
            Assert.True(BoundWith([]) - picks[^1].After >= (1 - (1 / Math.E)) * (BoundWith([]) - best));
        }
    }

    [Fact]
    public void Following_the_picks_gives_the_bound_that_they_predict()
    {
        int[][] tests =
        [
            [0, 1],
            [0, 1],
            [0, 2],
        ];
        int[][] field =
        [
            [0, 1],
            [0, 3, 4],
            [0, 2, 3],
            [0, 5],
            [0, 3],
        ];
        string[] options = ["--field", scratch.Save("field.psprof", Sum(field)), "--faults", "2", "--json"];

        var picks = Command
            .Run(["pick", "--test", scratch.Save("test.psprof", Sum(tests)), "--count", "2", .. options])
            .Json.Items("picks");
        var more = Sum([.. tests, field[1], field[2]]);
        var after = Command.Run(["compare", "--test", scratch.Save("more.psprof", more), .. options]).Json;

        Assert.Equal(["2", "3"], picks.Select(pick => pick.Text("demand")));
        Assert.Equal(["M3", "M4"], picks[0].Items("newlyTested").Select(segment => segment.Text("method")));
        Assert.Equal(after.Number("reachRescaledBound"), picks[1].Number("after"), 12);
    }

    [Fact]
    public void The_files_are_gathered_without_copies_of_tests_or_of_each_other_and_nothing_is_replaced()
    {
        var tests = OfFiles(("tests/old.md", "tested", [0, 1]));
        var field = OfFiles(
            ("a/README.md", "first", [0, 2, 3]),
            ("b/README.md", "first", [0, 2, 3]),
            ("c/README.md", "second", [0, 4]),
            ("d/README.md", "tested", [0, 1])
        );
        scratch.Write("picked/README.md", "the user's own");

        var outcome = Pick(tests, field, "--copy", scratch["picked"]).Succeeded();

        var copies = Directory
            .GetFiles(scratch["picked"])
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);
        Assert.Equal(
            new()
            {
                ["README.md"] = "the user's own",
                ["README-2.md"] = "first",
                ["README-3.md"] = "second",
            },
            copies
        );
        Assert.Contains(
            "1. a/README.md newly tests 2 lines, in M2 and M3.",
            outcome.Unwrapped,
            StringComparison.Ordinal
        );
        Assert.Contains("evidence only once its result is checked", outcome.Unwrapped, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pick_is_not_credited_with_start_up_code_that_a_suite_runs_only_once()
    {
        static MethodMap Method(string name, MethodKind kind, params Call[] calls) =>
            new(name, name, name, [new Segment { Length = 1, Calls = [.. calls] }]) { Kind = kind };
        ImmutableArray<MethodMap> methods =
        [
            Method("Start", MethodKind.Initializer, new Call("Fill"), new Call("Parse")),
            Method("Fill", MethodKind.Ordinary),
            Method("Serve", MethodKind.Ordinary, new Call("Parse")),
            Method("Parse", MethodKind.Ordinary),
        ];
        var map = new PackedMap(new AssemblyMap("App", methods));
        var suite = Recordings.Of(4, new AssemblyCounts(map, [1, 1, 4, 4], 0));
        var field = ImpliedReach.AsOneDemand(Recordings.Of(1, new AssemblyCounts(map, [1, 1, 1, 1], 0)));

        var pick = Picker.Pick(Rescaling.Compare(suite.Table(), field.Table()), count: 1).Items.Single();

        Assert.Equal((1 + 1 + 0.2 + 0.2) / 4 / Math.E, pick.After, 12);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void Nor_with_code_that_does_the_same_work_in_each_field_process_as_in_the_whole_suite(
        long inField,
        bool isCredited
    )
    {
        var suite = Recordings.Of(20, Recordings.Build("App", ("Get", 20), ("Fill", 1)));
        var run = ImpliedReach.AsOneDemand(Recordings.Of(1, Recordings.Build("App", ("Get", 3), ("Fill", inField))));

        var comparison = Rescaling.Compare(suite.Table(), ProfileSum.Of(Enumerable.Repeat(run, 5)).Table());

        var ofFill = isCredited ? 0.5 : 1;
        Assert.Equal(((1 / 21.0) + ofFill) / 2 / Math.E, Picker.Pick(comparison, count: 1).Items[0].After, 12);
        Assert.Equal(
            !isCredited,
            comparison.Warnings.Any(warning =>
                warning.StartsWith("Start-up code makes up 95%", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void A_demand_that_is_no_file_is_named_by_its_ordinal_and_trace_id()
    {
        var field = Sum([
            [0],
            [0, 1],
        ]);
        var traced = field with
        {
            KeptDemands = [.. field.KeptDemands.Select(demand => demand with { TraceId = "4bf92f35" })],
        };

        Assert.Contains(
            "1. demand 2, trace id 4bf92f35 newly",
            Pick(
                Sum([
                    [0],
                ]),
                traced
            ).Unwrapped,
            StringComparison.Ordinal
        );
        Pick(
                Sum([
                    [0],
                ]),
                traced,
                "--copy",
                scratch["picked"]
            )
            .Refused("--copy needs demands that are files");
    }

    [Fact]
    public void What_picking_lacks_is_named_with_the_way_to_record_it()
    {
        var profile = Sum([
            [0],
            [0, 1],
        ]);
        var gone = OfFiles(("gone.md", "text", [0, 2]));
        File.Delete(scratch["gone.md"]);

        Pick(profile, profile.WithoutRecordedReach()).Refused("field.psprof", "'run --each'");
        Pick(profile.WithoutRecordedReach(), profile).Refused("test.psprof", "'run --per-demand'");
        Pick(profile, gone, "--copy", scratch["picked"]).Refused("gone.md");
        Assert.False(Directory.Exists(scratch["picked"]));
    }

    /// <summary>The bound by reach for one fault, (1/e) · Σ (L(j)/L) · p′(j)/r(j), from its definition.</summary>
    private static double Bound(List<int[]> tests, List<int[]> field)
    {
        var sum = 0.0;
        for (var segment = 0; segment < Segments; segment++)
        {
            var reach = tests.Count(demand => demand.Contains(segment));
            var share = field.Count(demand => demand.Contains(segment)) / (double)field.Count;
            sum += share / Segments / (reach > 0 ? reach : 1 / Math.E);
        }

        return sum / Math.E;
    }

    private static Profile Run(int[] entered, Func<KeptDemand, KeptDemand> name)
    {
        var counts = Enumerable
            .Range(0, Segments)
            .Select(segment => ($"M{segment}", entered.Contains(segment) ? 1L + segment : 0));
        var run = ImpliedReach.AsOneDemand(Recordings.Of(1, Recordings.Build("App", [.. counts])));
        return run with { KeptDemands = [name(run.KeptDemands[0])] };
    }

    private static Profile Sum(IEnumerable<int[]> demands) =>
        ProfileSum.Of(demands.Select((entered, index) => Run(entered, demand => demand with { Ordinal = index + 1 })));

    private Profile OfFiles(params (string Name, string Content, int[] Entered)[] files)
    {
        Array.ForEach(files, file => scratch.Write(file.Name, file.Content));
        return ProfileSum.Of(
            files.Select(file => Run(file.Entered, demand => demand with { File = file.Name, Folder = scratch[""] }))
        );
    }

    private Outcome Pick(Profile tests, Profile field, params string[] more) =>
        Command.Run([
            "pick",
            "--test",
            scratch.Save("test.psprof", tests),
            "--field",
            scratch.Save("field.psprof", field),
            .. more,
        ]);
}

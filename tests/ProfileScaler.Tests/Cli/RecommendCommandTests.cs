using ProfileScaler.Profiles;
using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

[BuildsPrograms]
public sealed class RecommendCommandTests(TripSample trip) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("executions", "scaleFactor")]
    [InlineData("reach", "reachScaleFactor")]
    public void Following_the_advice_on_the_trip_sample_gives_the_predicted_improvement(string by, string keyInCompare)
    {
        string[] scenarios = ["uniform", "startup", "overpower", "loss-of-flow", "sensor-faults"];
        var (test, field) = (trip.Record("normal"), trip.Record("bathtub", seed: 2));
        var advice = Command
            .Run([
                "recommend",
                "--test",
                test,
                "--field",
                field,
                "--budget",
                "1e4",
                "--by",
                by,
                "--json",
                .. scenarios.SelectMany(name => new[] { "--candidate", trip.Record(name) }),
            ])
            .Json;

        var followed = advice
            .Items("mix")
            .Where(entry => entry.Number("runs") > 0)
            .Select(entry =>
                trip.Record(Path.GetFileNameWithoutExtension(entry.Text("name"))!, (long)entry.Number("runs"), seed: 77)
            );
        Command.Run(["merge", test, .. followed, "--out", scratch["after.psprof"]]).Succeeded();
        var actual = Command.Run("compare", "--test", scratch["after.psprof"], "--field", field, "--json").Json;

        var (before, after) = (
            advice.GetProperty("before").Number("scaleFactor"),
            advice.GetProperty("after").Number("scaleFactor")
        );
        Assert.Equal(
            Command.Run("compare", "--test", test, "--field", field, "--json").Json.Number(keyInCompare),
            before,
            6
        );
        Assert.Equal(20_000, actual.Number("testDemands"));
        Assert.InRange(actual.Number(keyInCompare) / after, 0.9, 1.1);
        Assert.InRange(after, 0, before / 50);
    }

    [Fact]
    public void A_hole_has_its_line_and_the_conditions_that_lead_there_through_its_caller()
    {
        const string Source = """
            for (var i = 0; i < 10; i++) S.Serve(i);
            class S
            {
                public static void Serve(int load)
                {
                    if (load < 0) return;
                    if (load > 100 && load % 2 == 0) Shed(load);
                }

                static void Shed(int load)
                {
                    if (load > 500)
                        Console.WriteLine("all");
                }

                static void Unused() => Console.WriteLine("dead");
            }
            """;

        var holes = Command
            .Run(
                "recommend",
                "--test",
                TestProgram.FromText(scratch, Source).RecordIn(scratch, "app", "S.Serve"),
                "--json"
            )
            .Json.Items("holes");

        var hole = holes.Single(entry => entry.Number("line") == 13);
        Assert.Equal(
            ["load < 0 is false", "load > 100 && load % 2 == 0 is true", "load > 500 is true"],
            hole.Items("conditions").Select(text => text.GetString())
        );
        Assert.Equal(("neverTested", 10), (hole.Text("kind"), hole.Number("moduleExecutions")));
        Assert.DoesNotContain(holes, entry => entry.Text("method") == "S.Unused");
    }

    [Fact]
    public void The_tests_of_a_suite_are_candidates_and_a_time_budget_goes_by_their_durations()
    {
        var build = Recordings.Build("App", ("Quick", 1), ("Slow", 1));
        TestPart Test(string name, int segment, double seconds) =>
            new(name, 1, TimeSpan.FromSeconds(seconds), [new SparseCounts(build.Packed.Id, [segment], [1])]);
        var suite = scratch.Save(
            "suite.psprof",
            Recordings.Of(2, build) with
            {
                Tests = [Test("Tests.Quick", 0, 1), Test("Tests.Slow", 1, 4)],
            }
        );

        var mix = Command.Run("recommend", "--test", suite, "--budget", "75s", "--json").Json.Items("mix");

        // Equal lengths take equal time: 40 s each, with the runs already made.
        Assert.Equal(
            [("Tests.Quick", 39), ("Tests.Slow", 9)],
            mix.Select(entry => (entry.Text("name"), entry.Number("runs")))
        );
        Assert.Contains("fresh inputs", Command.Run("recommend", "--test", suite).Unwrapped, StringComparison.Ordinal);
        Command.Run("recommend", "--test", suite, "--budget", "soon").Refused("--budget", "'soon'");
    }
}

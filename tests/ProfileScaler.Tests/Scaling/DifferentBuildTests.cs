using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

[BuildsPrograms]
public sealed class DifferentBuildTests(TripSample trip) : IDisposable
{
    private const string Source = """
        for (var i = 0; i < 12; i++) await S.Serve(i);
        class S
        {
            static int total;
            public static async Task Serve(int n)
            {
                total += n > 2 && n % 2 == 0 ? Kept(n) : Edited(n);
                await Task.Yield();
                total += (n % 4) switch { 0 => Kept(7), 1 => Kept(8), _ => 9 };
                total += new[] { n, 1 }.Sum(value => value > 3 ? 5 : 6);
            }

            static int Kept(int n) { if (n > 8) return 1; return 2; }

            static int Edited(int n) { if (n > 5) return 3; return 4; }
        }
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("normal", "bathtub")]
    [InlineData("bathtub", "normal")]
    [InlineData("uniform", "bathtub")]
    public void Debug_tests_against_a_Release_field_give_the_same_build_figure_within_a_tenth(string test, string field)
    {
        var used = SegmentTable.Read(trip.Record(field, seed: 2));

        var across = Rescaling.Compare(SegmentTable.Read(trip.Record(test, build: OptimizationLevel.Debug)), used);

        var same = Rescaling.Compare(SegmentTable.Read(trip.Record(test)), used);
        Assert.InRange(across.ScaleFactor / same.ScaleFactor, 1 - 1e-9, 1.1);
        Assert.InRange(across.ReachScaleFactor.Value!.Value / same.ReachScaleFactor.Value!.Value, 1 - 1e-9, 1.1);
        Assert.Equal((1, 0, 0), (across.Matching.Matched, across.Matching.Changed, across.Matching.New));
        Assert.Empty(across.Warnings);
    }

    [Theory]
    [InlineData(OptimizationLevel.Debug, OptimizationLevel.Release)]
    [InlineData(OptimizationLevel.Release, OptimizationLevel.Debug)]
    public void On_the_same_inputs_no_segment_gets_more_evidence_than_it_had_or_none(
        OptimizationLevel test,
        OptimizationLevel field
    )
    {
        var comparison = Rescaling.Compare(
            SegmentTable.Read(Record("test", Source, test)),
            SegmentTable.Read(Record("field", Source, field))
        );

        Assert.All(comparison.Segments.Where(row => row.Segment.Length > 0), row =>
            Assert.InRange(row.TestRate, double.Epsilon, row.FieldRate)
        );
        Assert.InRange(comparison.ScaleFactor, 1 - 1e-12, 1.3);
    }

    [Fact]
    public void After_an_edit_only_the_changed_and_new_methods_lose_their_evidence()
    {
        var edited =
            "// A new line\n"
            + Source.Replace(
                "if (n > 5) return 3; return 4; }",
                "if (n > 6) return 3; return Added(); }\n static int Added() => 4;",
                StringComparison.Ordinal
            );

        var result = Command
            .Run(
                "compare",
                "--test",
                Record("test", Source, OptimizationLevel.Debug),
                "--field",
                Record("field", edited, OptimizationLevel.Release),
                "--json"
            )
            .Json;

        Assert.Equal(
            ["S.Added", "S.Edited"],
            result
                .Items("segments")
                .Where(row => row.GetProperty("neverTested").GetBoolean())
                .Select(row => row.Text("method"))
                .Distinct()
                .Order()
        );
        var matching = result.GetProperty("matching");
        Assert.Equal(
            [6, 1, 1],
            new[] { "matched", "changed", "new" }.Select(key =>
                Math.Round(matching.Number(key) * result.Number("length"), 9)
            )
        );
    }

    [Fact]
    public void Code_that_only_the_field_build_compiles_has_no_evidence()
    {
        var source = Source.Replace(
            "await Task.Yield();",
            "\n#if !DEBUG\nConsole.Write(n);\n#endif\n",
            StringComparison.Ordinal
        );

        var comparison = Rescaling.Compare(
            SegmentTable.Read(Record("test", source, OptimizationLevel.Debug)),
            SegmentTable.Read(Record("field", source, OptimizationLevel.Release))
        );

        Assert.True(comparison.Segments.Single(row => row.Segment.Lines.Contains(10)).NeverTested);
    }

    [Fact]
    public void A_field_of_two_builds_scales_as_either_does_and_merge_says_how_they_match()
    {
        var (test, release) = (trip.Record("normal", build: OptimizationLevel.Debug), trip.Record("bathtub", seed: 2));
        double Scale(string field) =>
            Command.Run("compare", "--test", test, "--field", field, "--json").Json.Number("scaleFactor");

        var merged = Command
            .Run(
                "merge",
                release,
                trip.Record("bathtub", seed: 2, build: OptimizationLevel.Debug),
                "--out",
                scratch["fleet.psprof"],
                "--json"
            )
            .Json;

        Assert.Equal(1, merged.GetProperty("matching").Number("matched"));
        Assert.InRange(Scale(scratch["fleet.psprof"]) / Scale(release), 0.9, 1.1);
    }

    [Fact]
    public void Debug_candidates_serve_a_Release_field()
    {
        double After(OptimizationLevel build) =>
            Command
                .Run(
                    "recommend",
                    "--test",
                    trip.Record("normal", build: build),
                    "--candidate",
                    trip.Record("uniform", build: build),
                    "--field",
                    trip.Record("bathtub", seed: 2),
                    "--budget",
                    "1e4",
                    "--json"
                )
                .Json.GetProperty("after")
                .Number("scaleFactor");

        Assert.InRange(After(OptimizationLevel.Debug) / After(OptimizationLevel.Release), 0.9, 1.1);
    }

    private string Record(string name, string source, OptimizationLevel build) =>
        (new TestProgram("App", scratch.Write($"{name}/source/App.cs", source)) with { Build = build }).RecordIn(
            scratch,
            name,
            "S.Serve"
        );
}

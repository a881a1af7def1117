using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Exchange;

public sealed class ExportTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("=1+1")]
    [InlineData("'=a,\"b\"")]
    [InlineData("\t@x")]
    [InlineData("-x")]
    public void CSV_has_no_formula_and_reads_back_as_the_same_table(string name)
    {
        var profile = scratch.Save(
            "p.psprof",
            Of(10, Named(name)).Plus(Of(20, Build("Shop", ("Main", 7)))).Plus(Of(10, Build("Shop", ("Main'", 7))))
        );
        static object Cells(SegmentRow row) =>
            (
                row.Segment with
                {
                    Lines = [],
                },
                string.Join(' ', row.Segment.Lines),
                row.Count,
                row.Presence,
                Math.Round(row.Rate!.Value, 12)
            );

        var csv = Export(profile, "csv");

        Assert.DoesNotMatch("(?m)(^|,)\"?[-=+@\t\r]", File.ReadAllText(csv));
        Assert.Equal(40, SegmentTable.Read(csv).Demands);
        var withoutDemands = File.ReadAllText(csv).Replace("profile_demands", "note", StringComparison.Ordinal);
        Command.Run("show", scratch.Write("older.csv", withoutDemands)).Refused("T is needed");
        Assert.Equal(
            SegmentTable.Read(profile).Rows.Select(Cells),
            SegmentTable.Read(csv, new ReadOptions { Demands = 40 }).Rows.Select(Cells)
        );
    }

    [Fact]
    public void CSV_compares_as_equal_to_the_profile_that_it_came_from()
    {
        var profile = scratch.Save("p.psprof", Of(10, Named("=Shop")));
        var csv = Export(profile, "csv");
        static double Scale(string test, string field) =>
            Command
                .Run("compare", "--test", test, "--field", field, "--json")
                .Json.GetProperty("scaleFactor")
                .GetDouble();
        Assert.Equal((1, 1), (Scale(profile, csv), Scale(csv, profile)));
    }

    [Theory]
    [InlineData("lcov")]
    [InlineData("cobertura")]
    public void A_name_cannot_add_a_record_or_an_element(string format)
    {
        var row = Assert.Single(
            SegmentTable.Read(Export(scratch.Save("p.psprof", Of(1, Named("<a>&\nDA:9,9"))), format)).Rows
        );
        Assert.Equal(("<a>&\uFFFDDA:9,9", 7, 5), (row.Segment.File, row.Segment.Line, row.Count));
    }

    [Fact]
    public void A_refused_export_leaves_the_earlier_file()
    {
        Command
            .Run(
                "export",
                scratch.Save("p.psprof", Of(1, Build("Shop", ("Main", 7)))),
                "--format",
                "lcov",
                "--out",
                scratch.Write("old", "kept")
            )
            .Refused("no counts for source lines");
        Assert.Equal(("kept", 2), (File.ReadAllText(scratch["old"]), Directory.GetFiles(scratch.Root).Length));
    }

    private static AssemblyCounts Named(string name)
    {
        var segment = new Segment
        {
            Length = 1.125,
            Statements = [new Statement(0, new SourceSpan(7, 1, 7, 9), StatementRole.Start)],
        };
        return new(
            new PackedMap(
                new AssemblyMap(name, [new MethodMap("k", "s", name, [segment, segment])])
                {
                    Documents = [new SourceDocument(name, null)],
                }
            ),
            [3, 5],
            0
        );
    }

    private string Export(string profile, string format)
    {
        Command.Run("export", profile, "--format", format, "--out", scratch[format]).Succeeded();
        return scratch[format];
    }
}

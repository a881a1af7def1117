using ProfileScaler.Profiles;
using ProfileScaler.Tests.Doubts;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class ScopeTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public ScopeTests()
    {
        scratch.Save("test.psprof", Shop(add: 100, line: 50, log: 1));
        var host = Recordings.Build("Host", ("Host.Run", 100));
        scratch.Save("field.psprof", Shop(add: 100, line: 100, log: 100, host));
    }

    public static TheoryData<string> Uses =>
        [
            "show @test.psprof",
            "export @test.psprof --format csv --out @out.txt",
            "compare --test @test.psprof --field @test.psprof",
            "worst-case --test @test.psprof",
            "fair @test.psprof",
            "recommend --test @test.psprof",
            "report --test @test.psprof --out @out.html",
            "graph @test.psprof --method Add",
            "bound system series(Add) --tests @test.psprof",
        ];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Uses))]
    public void Every_command_says_that_it_is_narrowed_and_refuses_a_glob_that_matches_nothing(string use)
    {
        scratch.Run($"{use} --exclude Lgo").Refused("--exclude 'Lgo' matches nothing", "Shop");
        scratch.Run($"{use} --include Lgo").Refused("--include 'Lgo' matches nothing");
        Assert.Empty(Directory.GetFiles(scratch.Root, "out.*"));

        var outcome = scratch.Run($"{use} --exclude Log").Succeeded();

        Assert.Contains("narrowed by --exclude 'Log'", outcome.Error);
        var files = Directory.GetFiles(scratch.Root, "out.*").Select(File.ReadAllText);
        Assert.All(files.Append(outcome.Output), text => Assert.DoesNotContain("Writer", text));
    }

    [Theory]
    [InlineData("--include Shop", (1 + 2) / 2.0)]
    [InlineData("--exclude log.dll --exclude Host", (1 + 2) / 2.0)]
    [InlineData("--include [Shop]Shop.Cart", (1 + 2) / 2.0)]
    [InlineData("--include [Shop]*.Line", 2)]
    [InlineData("--exclude [*]Shop.Cart.Line --exclude H?st", (1 + 100) / 2.0)]
    public void The_scale_factor_is_that_of_the_code_in_scope(string flags, double expected)
    {
        var json = scratch.Run($"compare --test @test.psprof --field @field.psprof --json {flags}").Json;

        Assert.Equal(expected, json.GetProperty("scaleFactor").GetDouble(), 9);
        Assert.All(json.GetProperty("segments").EnumerateArray(), row =>
            Assert.Equal(10, row.GetProperty("length").GetDouble())
        );
    }

    [Fact]
    public void A_table_is_narrowed_by_its_segments_and_a_coverage_report_by_its_files()
    {
        scratch.Write("t.csv", "segment,length,rate\nparse,1,1\nlog.a,1,0.1\n");
        scratch.Write("f.csv", "segment,length,rate\nparse,1,3\nlog.a,1,1\n");
        scratch.Write("c.info", "SF:/src/A.cs\nDA:1,5\nend_of_record\nSF:/src/B.g.cs\nDA:1,2\nend_of_record\n");

        var compared = scratch.Run("compare --test @t.csv --field @f.csv --exclude log.* --json").Json;
        var shown = scratch.Run("show @c.info --exclude *.g.cs --json").Json;

        Assert.Equal(3, compared.GetProperty("scaleFactor").GetDouble(), 9);
        Assert.Equal(
            "/src/A.cs",
            Assert.Single(shown.GetProperty("segments").EnumerateArray()).GetProperty("file").GetString()
        );
    }

    [Fact]
    public void Parquet_is_never_narrowed() =>
        scratch.Run("export @test.psprof --format parquet --out @p.parquet --exclude Log").Refused("whole recording");

    [Fact]
    [BuildsPrograms]
    public void Code_that_is_left_out_still_calls_and_loops()
    {
        const string Source = """
            Driver.Serve(args.Length);
            static class Driver
            {
                public static void Serve(int n) { for (var i = 0; i < 7; i++) if (i == n) Core.Step(); Spin(n); }
                static void Spin(int n) { while (n > 0) n = Console.Read(); }
            }
            static class Core { public static void Step() => GC.KeepAlive(null); }
            """;
        var program = TestProgram.FromText(scratch, Source).InstrumentIn(scratch.Root);
        scratch.Save("app.psprof", TestProgram.Record(program).Profile);

        var whole = scratch.Run("worst-case --test @app.psprof").Succeeded();
        var narrowed = scratch.Run("worst-case --test @app.psprof --include [App]Core --json").Json;

        // Step ran once and could run seven times. The loop with no limit repeats nothing that is in scope.
        Assert.Contains("in Driver.Spin", whole.Output);
        Assert.Equal(7, narrowed.GetProperty("sumBound").GetDouble(), 9);
        Assert.Empty(narrowed.GetProperty("unbounded").EnumerateArray());
    }

    private static Profile Shop(long add, long line, long log, params AssemblyCounts[] others) =>
        Recordings.Of(
            100,
            [
                Recordings.Build("Shop", ("Shop.Cart.Add", add), ("Shop.Cart.Line.Total", line)),
                Recordings.Build("Log", ("Log.Writer.Write", log)),
                .. others,
            ]
        );
}

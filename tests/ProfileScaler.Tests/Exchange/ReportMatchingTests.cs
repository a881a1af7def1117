using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Exchange;

/// <summary>
/// Which files of two coverage reports are the same. Each file has one line, which runs once a demand.
/// </summary>
public sealed class ReportMatchingTests : IDisposable
{
    private const long Demands = 1000;

    private static readonly ReadOptions Options = new() { Demands = Demands };

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("main.js billing/index.js", "main.js search/index.js", 1)]
    [InlineData("main.js index.js", "main.js search/index.js", 1)]
    [InlineData("main.js search/index.js", "main.js index.js", 1)]
    [InlineData("/app/main.js /app/a/x.js /app/a/y.js", "/app/main.js /app/b/x.js /app/b/y.js", 2)]
    [InlineData("/ci/main.js /ci/billing/index.js", @"C:\srv\main.js C:\srv\search\index.js", 1)]
    [InlineData("/ci/main.js /ci/a/src/x.js", "main.js b/src/x.js", 1)]
    [InlineData("/ci/app/t.c", "/srv/app/t.c", 0)]
    [InlineData("/app/t.c", "/home/me/app/t.c", 0)]
    [InlineData("/ci/a/x.c /ci/b/x.c", "/srv/b/x.c", 0)]
    [InlineData("/ci/b/x.c", "/srv/a/x.c /srv/b/x.c", 1)]
    [InlineData("/ci/src/t.c /usr/include/s.h", "/srv/src/t.c /usr/include/s.h", 0)]
    [InlineData("./src/t.c src/../u.c", "/srv/src/t.c /srv/u.c", 0)]
    [InlineData("../src/t.c", "src/t.c", 0)]
    public void Only_the_same_file_is_evidence(string testFiles, string fieldFiles, int untested)
    {
        var test = SegmentTable.Read(Report("test", testFiles), Options);
        var field = SegmentTable.Read(Report("field", fieldFiles), Options);

        // A line that was never tested has the rate 1/(eT), and so the ratio eT.
        var files = fieldFiles.Split(' ').Length;
        var expected = (files - untested + (untested * Math.E * Demands)) / files;
        var comparison = Rescaling.Compare(test, field);
        Assert.Equal(expected, comparison.ScaleFactor, 9);
        Assert.DoesNotContain(comparison.Warnings, warning => warning.Contains("two checkouts"));
    }

    [Theory]
    [InlineData("billing/index.js", "search/index.js", 1)]
    [InlineData("/app/index.js", "/app/search/index.js", 1)]
    [InlineData("/app/billing/index.js", "/app/search/index.js", 2)]
    public void A_shared_name_alone_relates_no_reports(string testFile, string fieldFile, int fieldLine) =>
        Compare(Report("test", testFile), Report("field", fieldFile, fieldLine)).Refused("no code in common");

    [Fact]
    public void Checkouts_that_could_be_two_folders_of_one_program_get_a_warning()
    {
        var (test, field) = (Report("test", "/work/a/t.c"), Report("field", "/work/b/t.c"));
        var merged = Command.Run("merge", test, field, "--demands", "1", "--out", scratch["all.psprof"]);
        Assert.Contains("/work/a/ and /work/b/ are taken as two checkouts", Compare(test, field).Succeeded().Error);
        Assert.Contains("are taken as two checkouts", merged.Succeeded().Error);
    }

    [Fact]
    public void A_merge_adds_only_the_same_files_in_any_order()
    {
        string[] reports = [Report("1", "/ci/main.js /ci/a/index.js"), Report("2", "/srv/main.js /srv/b/index.js")];
        Assert.All([reports, [reports[1], reports[0]]], (string[] paths) =>
            Assert.Equal(
                [("a/index.js:1", 1000), ("b/index.js:1", 1000), ("main.js:1", 2000)],
                SegmentTable.Of(ProfileMerge.Merge(paths, Options), "").Rows.Select(row => (row.Segment.Id, row.Count))
            )
        );
    }

    [Theory]
    [InlineData("merge", "test.psprof")]
    [InlineData("export --format csv", "test.csv")]
    public void A_stored_report_still_tells_its_files_apart(string command, string stored)
    {
        var test = Report("test", "main.js billing/index.js");
        Command.Run([.. command.Split(' '), test, "--demands", "1000", "--out", scratch[stored]]).Succeeded();

        var result = Compare(scratch[stored], Report("field", "main.js search/index.js")).Json;
        Assert.Equal((1 + (Math.E * Demands)) / 2, result.GetProperty("scaleFactor").GetDouble(), 9);
    }

    [Theory]
    [InlineData("FN:1,9,outer\nFN:3,4,b\nFN:3,4,a")]
    [InlineData("FN:3,4,a\nFN:3,4,b\nFN:1,9,outer")]
    [InlineData("FNL:0,3,4\nFNA:0,1,b\nFNA:0,1,a\nFNL:1,1,9\nFNA:1,1,outer")]
    public void A_line_belongs_to_its_innermost_function_in_any_order(string functions)
    {
        var path = scratch.Write("r", $"SF:t.c\n{functions}\nDA:10,2\nDA:5,2\nDA:3,2\nDA:2,2\nend_of_record");
        Assert.Equal(
            ["t.c:2:outer", "t.c:3:a", "t.c:5:outer", "t.c:10"],
            SegmentTable.Read(path).Rows.Select(row => row.Segment.Id)
        );
    }

    private static Outcome Compare(string test, string field) =>
        Command.Run(
            "compare",
            "--test",
            test,
            "--test-demands",
            "1000",
            "--field",
            field,
            "--field-demands",
            "1000",
            "--json"
        );

    private string Report(string name, string files, int line = 1) =>
        scratch.Write(
            name,
            string.Concat(files.Split(' ').Select(file => $"SF:{file}\nDA:{line},1000\nend_of_record\n"))
        );
}

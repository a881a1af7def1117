using System.Text;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Exchange;

public sealed class CoverageReportTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Records_of_one_file_add_up_in_any_encoding(string encoding)
    {
        const string Text =
            "TN:\r\nSF:/a/é.c\r\nFN:2,f\r\nFN:8,9,g\r\nDA:3,5\r\nDA:9,0\r\nend_of_record\r\nSF:/a/é.c\r\nDA:3,7,sum\r\nend_of_record\r\n";
        File.WriteAllText(scratch["report.csv"], Text, Encoding.GetEncoding(encoding));

        var table = SegmentTable.Read(scratch["report.csv"]);

        Assert.Null(table.Demands);
        Assert.Equal(
            [("é.c:3:f", 1, 12), ("é.c:9:g", 1, 0)],
            table.Rows.Select(row => (row.Segment.Id, row.Segment.Length, row.Count))
        );
    }

    [Fact]
    public void Ids_keep_files_of_one_name_apart_and_do_not_depend_on_the_checkout()
    {
        IEnumerable<string> Ids(string root) =>
            SegmentTable
                .Read(
                    scratch.Write("r", $"SF:{root}a/x.c\nDA:1,2\nend_of_record\nSF:{root}b/x.c\nDA:1,2\nend_of_record")
                )
                .Rows.Select(row => row.Segment.Id);
        Assert.Equal(["a/x.c:1", "b/x.c:1"], Ids("/home/ci/"));
        Assert.Equal(["a/x.c:1", "b/x.c:1"], Ids(@"C:\build\"));
    }

    [Theory]
    [InlineData("SF:a\nDA:1,1\nDA:2,0\nend_of_record\nSF:a\nDA:1,1\nend_of_record", "only 0 or 1")]
    [InlineData("SF:a\nDA:1,5\nDA:2,1", "cut short")]
    [InlineData("SF:a\nDA:1,-5\nend_of_record", "on line 2, '-5' is not a hit count")]
    [InlineData("SF:a\nDA:1,9223372036854775807\nDA:1,1\nend_of_record", "2^63")]
    [InlineData("<coverage><packages/></coverage>", "no lines")]
    [InlineData(
        "<!DOCTYPE coverage [<!ENTITY e '7'>]><coverage><class filename='a'><lines><line number='1' hits='&e;'/></lines></class></coverage>",
        "undeclared entity"
    )]
    public void A_report_that_could_mislead_is_refused_by_name(string text, string reason) =>
        Command.Run("show", scratch.Write("report", text)).Refused(scratch["report"], reason);

    [Fact]
    public void Merged_reports_keep_their_places_and_every_line_covers_all_the_demands()
    {
        string[] reports =
        [
            scratch.Write("1", "SF:a.c\nFN:1,f\nDA:2,6\nend_of_record"),
            scratch.Write("2", "SF:a.c\nFN:1,f\nFN:4,g\nDA:2,4\nDA:5,5\nend_of_record"),
        ];
        var total = SegmentTable.Of(ProfileMerge.Merge(reports, new ReadOptions { Demands = 10 }), "total");
        Assert.Equal(
            [("a.c", 2, "f", 1), ("a.c", 5, "g", 0.5)],
            total.Rows.Select(row => (row.Segment.File, row.Segment.Line, row.Segment.Method, row.Rate))
        );
    }
}

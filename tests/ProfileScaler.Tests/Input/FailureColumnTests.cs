using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Input;

public sealed class FailureColumnTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("failures")]
    [InlineData("FAILED")]
    [InlineData("# of fails")]
    [InlineData("nFail")]
    [InlineData("test_errors")]
    [InlineData("Defects found")]
    [InlineData("not passed")]
    [InlineData("NOK")]
    [InlineData("f")]
    [InlineData("Ausfälle")]
    [InlineData("Fehleranzahl")]
    [InlineData("Échecs")]
    [InlineData("Ausfa\u0308lle")]
    [InlineData("fallos")]
    [InlineData("Отказы")]
    [InlineData("失败次数")]
    public void Failures_are_refused_under_any_heading(string heading) =>
        Assert.Contains($"line 3: '40' in column '{heading}' records failures", Refusal(heading, "0", "40"));

    [Theory]
    [InlineData("failed", "no", "yes")]
    [InlineData("failures", "", "2 (fixed)")]
    [InlineData("passed", "3000", "2960")]
    [InlineData("passed", "100%", "99%")]
    [InlineData("Result", "pass", "FAIL")]
    public void Failures_are_refused_in_any_form(string heading, string first, string second) =>
        Assert.Contains($"line 3: '{second}' in column '{heading}'", Refusal(heading, first, second));

    [Theory]
    [InlineData("failures", "0", "")]
    [InlineData("failures", "none", "-")]
    [InlineData("failure-free runs", "3000", "3000")]
    [InlineData("Failure mode", "stuck", "late")]
    [InlineData("Größe für café", "1", "2")]
    [InlineData("default", "1", "2")]
    [InlineData("passed", "3000", "3000")]
    [InlineData("status", "no failures", "done")]
    public void A_column_that_records_no_failure_is_let_be(string heading, string first, string second) =>
        Assert.Empty(Read(heading, first, second).Warnings);

    [Theory]
    [InlineData("Отказы", 1251)]
    [InlineData("błędy", 1250)]
    [InlineData("故障数", 932)]
    [InlineData("失败次数", 936)]
    public void Failures_are_refused_in_another_code_page(string heading, int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        File.WriteAllBytes(scratch["t.csv"], encoding.GetBytes($"class,tests,probability,{heading}\na,3000,1,40"));
        Command.Run("bound", "classes", scratch["t.csv"]).Refused("records failures");
    }

    [Fact]
    public void Counts_under_an_unknown_heading_get_a_warning() =>
        Assert.Contains("'methiannau' is not read", Assert.Single(Read("methiannau", "0", "40").Warnings));

    [Fact]
    public void A_reader_that_uses_failures_gets_them()
    {
        var table = Read("Fehler", "", "40", new TableOptions { UsesFailures = true });
        Assert.Equal([0, 40], table.Rows.Select(row => row.Failures));
    }

    [Fact]
    public void Failures_that_only_the_total_gives_are_not_left_out_with_it()
    {
        var path = scratch.Write("t.csv", "class,tests,failures\na,1,\nb,2,\nTotal,3,1");
        var options = new TableOptions { UsesFailures = true };
        var error = Assert.Throws<BadInputException>(() => Table.Read(path, ["class", "tests"], options: options));
        Assert.Contains("more failures than the rows above", error.Message);
    }

    [Theory]
    [InlineData("bound classes TABLE", "class,tests,probability,failures\na,3000,1,40")]
    [InlineData("plan classes TABLE --target 0.1", "class,tests,probability,failures\na,3000,1,40")]
    [InlineData("bound time TABLE", "component,time,usage,failures\na,3000,1,40")]
    [InlineData("bound system series(a,b) --tests TABLE", "component,tests,failures\na,3000,40")]
    [InlineData("plan system series(a,b) --budget 9 --tests TABLE", "component,tests,failures\na,3000,40")]
    public void No_command_claims_a_bound_over_failures(string command, string table) =>
        Command
            .Run([.. command.Split(' ').Select(word => word == "TABLE" ? scratch.Write("t.csv", table) : word)])
            .Refused("line 2", "records failures");

    private string Refusal(string heading, string first, string second) =>
        Assert.Throws<BadInputException>(() => Read(heading, first, second)).Message;

    private Table Read(string heading, string first, string second, TableOptions? options = null)
    {
        var path = scratch.Write("t.csv", $"class,tests,{heading}\na,3000,{first}\nb,3000,{second}\n");
        return Table.Read(path, ["class", "tests"], options: options);
    }
}

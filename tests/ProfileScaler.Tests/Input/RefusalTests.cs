using System.CommandLine;
using System.IO.Compression;
using System.Text;
using ProfileScaler.Cli;
using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Tests.Support;
using Command = ProfileScaler.Tests.Support.Command;

namespace ProfileScaler.Tests.Input;

/// <summary>A refusal names the limit, the encoding or the kind of file.</summary>
public sealed class RefusalTests : IDisposable
{
    private const string Head = "class,tests,probability";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_table_past_a_limit_is_told_that_limit()
    {
        var spareCells = string.Concat(Enumerable.Repeat(",x", 16_382));
        BoundClasses($"{Head}\na,{new string('0', 400)}1,1").Refused("limit of 400 characters");
        BoundClasses($"{Head}{spareCells}\na,1,1{spareCells}").Refused("limit of 16,384 columns");
        BoundClasses($"class{spareCells},y,tests,probability\na").Refused("limit of 16,384");
        BoundClasses($"{Head}{spareCells[..40].Replace("x", new string('x', 20_000))}\na,1,1").Refused("256 KB");
    }

    [Theory]
    [InlineData("plan rollout --tests 3e18 --runs 1", "limit of 2e18 tests")]
    [InlineData("plan rollout --tests 1e18 --runs 2e18 --risk 0.1", "limit of 2e18. Give fewer --runs")]
    [InlineData("plan rollout --tests 1e6 --failures 2e5 --runs 1", "limit of 100,000 failures")]
    [InlineData("plan rollout --tests 1 --runs 2e19", "limit of 9223372036854775807")]
    [InlineData("plan system series(a,b) --budget 1125899906842624", "limit of 1e15. Give a smaller --budget")]
    [InlineData("plan system series(a,b) --budget 2^50", "such as 250 or 1e6")]
    public void An_option_past_a_limit_is_told_that_limit(string command, string cause) =>
        Command.Run(command.Split(' ')).Refused(cause);

    [Fact]
    public void A_long_number_in_an_option_is_told_its_limit() =>
        Command.Run("bound", "tests", "--tests", new string('0', 400) + "1").Refused("400 characters");

    [Theory]
    [InlineData("<coverage version='1'><file path='t.c'/></coverage>", "SonarQube's generic form")]
    [InlineData("<coverage generated='1'><project><class name='a'/></project></coverage>", "Clover's form")]
    [InlineData("<?xml version='1.0'?><report name='a'/>", "JaCoCo")]
    [InlineData("<!DOCTYPE html><html></html>", "an HTML page")]
    [InlineData("{\n  \"a.dll\": {} }", "a JSON file")]
    [InlineData("\u001F\u008B\u0008\0", "a gzip archive")]
    [InlineData("%PDF-1.7", "a PDF document")]
    [InlineData("\u00EF\u00BB\u00BFa\u00E9", "its encoding, UTF-8")]
    [InlineData("a\0\0\0b\0\0\0", "UTF-32")]
    public void A_file_of_another_kind_is_told_its_kind(string bytes, string kind)
    {
        File.WriteAllBytes(scratch["file"], Encoding.Latin1.GetBytes(bytes));
        Command.Run("show", scratch["file"], "--demands", "1").Refused(kind);
    }

    [Theory]
    [InlineData("{\"version\": 1, \"limits\": [\"\u0095\\\u0083\"]}", "not UTF-8")]
    [InlineData("{\"version\": \"1\", \"limits\": []}", "without quotes")]
    [InlineData("{\"version\": 1, \"limits\": [{\"kind\": \"loop\", \"limit\": 1}]}", "Mend its \"key\"")]
    public void A_limits_file_is_told_its_fault(string bytes, string cause)
    {
        File.WriteAllBytes(scratch["file"], Encoding.Latin1.GetBytes(bytes));
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => LimitsFile.Read(scratch["file"])).Message);
    }

    [Fact]
    public void Names_that_differ_only_in_how_an_accent_is_stored_are_explained()
    {
        var tests = scratch.Write("t.csv", "component,tests\nPu\u0308mp,1\nb,1");
        var bound = Command.Run("bound", "system", "series(P\u00FCmp, b)", "--tests", tests);
        Assert.Contains("stored apart from its letter", bound.Succeeded().Error);
    }

    [Fact]
    public void An_OpenDocument_sheet_is_not_called_damaged()
    {
        using (var archive = ZipFile.Open(scratch["t.ods"], ZipArchiveMode.Create))
        {
            archive.CreateEntry("mimetype");
            archive.CreateEntry("content.xml");
        }

        Command.Run("bound", "classes", scratch["t.ods"]).Refused("OpenDocument");
    }

    [Fact]
    public void Running_out_of_memory_is_no_fault_of_the_tool_or_damage_to_a_file()
    {
        var cause = new InsufficientMemoryException();
        Exception[] failures =
        [
            cause,
            new AggregateException(new InvalidOperationException(), cause),
            new BadInputException("It is damaged.", cause),
        ];
        Assert.All(failures, failure =>
        {
            int Fail(ParseResult _) => throw failure;
            var (root, error) = (new RootCommand(), new StringWriter());
            root.SetAction(Fail);
            using var terminal = new Terminal(TextWriter.Null, Stream.Null, error, colour: false);

            Assert.Equal(2, Tool.Run(root, ["--"], terminal));
            Assert.StartsWith("error: there is not enough memory", error.ToString());
        });
    }

    private Outcome BoundClasses(string table) => Command.Run("bound", "classes", scratch.Write("t.csv", table));
}

using System.Text;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

/// <summary>How profilescaler.json is found and read.</summary>
public sealed class ConfigFileTests : IDisposable
{
    // The least n with (1 - 0.001)^n <= 1 - C is 2,302 at 90%, 2,995 at 95% and 4,603 at 99%.
    private const string Plan = "plan tests --target 1e-3 --json";

    private readonly ConfiguredFolder repository = new();

    public void Dispose() => repository.Dispose();

    [Fact]
    public void The_nearest_file_above_is_used_and_named()
    {
        var top = repository.Configure("""{ "confidence": 0.99 }""");
        repository.Scratch.Write("b/ProfileScaler.json", """{ "confidence": "90%" }""");

        var outcome = repository.Run(Plan, from: "a/deep");

        Assert.Equal(4603, outcome.Json.Number("tests"));
        Assert.Equal($"Using {top}: --confidence 0.99", outcome.Error.Trim());
        Assert.Equal(2302, repository.Run(Plan, from: "b/deep").Json.Number("tests"));
    }

    [Fact]
    public void The_search_stops_at_the_root_of_a_repository()
    {
        repository.Configure("""{ "confidence": 0.99 }""");
        repository.Scratch.Write("inner/.git", "gitdir: elsewhere");

        var outcome = repository.Run(Plan, from: "inner/src");

        Assert.Equal((2995, ""), (outcome.Json.Number("tests"), outcome.Error));
    }

    [Fact]
    public void Another_file_or_none_can_be_chosen()
    {
        repository.Configure("not JSON");
        repository.Scratch.Write("other.json", """{ "confidence": 0.9 }""");

        Assert.Equal(2302, repository.Run($"{Plan} --config @other.json").Json.Number("tests"));
        Assert.Equal(2995, repository.Run($"{Plan} --no-config").Json.Number("tests"));
        repository.Run($"{Plan} --config @missing.json").Refused("There is no file", "missing.json");
        repository.Run($"{Plan} --config @other.json --no-config").Refused("either --config FILE or --no-config");
    }

    [Fact]
    public void A_command_that_takes_no_key_does_not_read_the_file()
    {
        repository.Configure("not JSON");

        repository.Run("merge @test.psprof @field.psprof --out @sum.psprof").Succeeded();
    }

    [Fact]
    public void The_tool_as_a_process_searches_from_its_current_folder()
    {
        repository.Configure("""{ "confidence": 0.99 }""");
        var start = Command.StartInfo(Plan.Split(' '));
        start.WorkingDirectory = Directory.CreateDirectory(repository.Scratch["src"]).FullName;

        Assert.Equal(4603, Outcome.Of(start).Json.Number("tests"));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void It_may_have_a_byte_order_mark_comments_and_trailing_commas(string encoding)
    {
        const string Text = "// Ours\r\n{ \"$schema\": \"a\", /* b */ \"confidence\": /* c */ 0.99,\r\n} // End";
        File.WriteAllText(repository.Scratch["profilescaler.json"], Text, Encoding.GetEncoding(encoding));

        Assert.Equal(4603, repository.Run(Plan).Json.Number("tests"));
    }

    [Theory]
    [InlineData("{\n'fualts': 1 }", "line 2: 'fualts' is not a key here. Did you mean 'faults'?")]
    [InlineData("{ 'Include': [] }", "Did you mean 'include'?")]
    [InlineData(
        "{ 'gates': {\n\n'max-bound': 0.1 } }",
        "line 3: 'max-bound' is not a key here. Did you mean 'maxBound'?"
    )]
    [InlineData("{ 'maxBound': 0.1 }", "which belongs inside 'gates'")]
    [InlineData("{ 'gates': { 'faults': 1 } }", "which belongs outside 'gates'")]
    [InlineData("{ 'xylophone': 1 }", "The keys here are include, exclude,")]
    [InlineData("{ 'faults': 1,\n'faults': 2 }", "line 2: 'faults' is also on line 1")]
    [InlineData("{ 'gates': { 'maxScale': 1 },\n'gates': {} }", "line 2: 'gates' is also on line 1")]
    [InlineData("{ 'include': 'Shop' }", "'include' takes a list")]
    [InlineData("{ 'include': ['Shop', ''] }", "'include' takes a list")]
    [InlineData("{ 'demands': 1000 }", "'demands' takes a list of names")]
    [InlineData("{ 'requests': 'true' }", "true or false")]
    [InlineData("{ 'limits': [] }", "not a list")]
    [InlineData("{ 'limits': 'a\\u0000' }", "'limits' takes a file")]
    [InlineData("{ 'gates': [] }", "'gates' takes an object")]
    [InlineData("{ 'gates': { 'maxBound': null } }", "not null")]
    [InlineData("{\n'confidence': 95 }", "line 2: 'confidence' takes a probability between 0 and 1")]
    [InlineData("{ 'faults': '--help' }", "'faults' takes a number above 0")]
    [InlineData("{ 'gates': { 'maxUntested': 2 } }", "'maxUntested' takes a share from 0 to 1")]
    [InlineData("{ 'gates': { 'allow': ['all'] } }", "'allow' takes empty, incomplete")]
    [InlineData("{ 'newKey': 1, 'version': 2 }", "version 2, which needs a newer profilescaler")]
    [InlineData("{ 'version': '1' }", "'version' takes the number 1")]
    [InlineData("{ 'version': 0 }", "'version' takes the number 1")]
    [InlineData("{ 'faults': 1\n'confidence': 0.9 }", "line 2: not valid JSON")]
    [InlineData("{}\n{ 'faults': 1 }", "line 2: not valid JSON")]
    [InlineData("{ 'include': ['\\ud800'] }", "half of a character")]
    [InlineData("[]", "must hold one JSON object")]
    [InlineData("", "must hold one JSON object")]
    public void A_mistake_is_refused_even_by_a_command_that_would_not_use_the_key(string json, string message)
    {
        var path = repository.Configure(json.Replace('\'', '"'));

        repository.Run("show @test.psprof").Refused(path, message.Replace('\'', '"'));
    }

    [Fact]
    public void The_stored_sample_is_read()
    {
        var folder = Repository.TestData("Formats/v1");
        var profile = Path.Combine(folder, "collected.psprof");

        var compared = Command.RunFrom(folder, "compare", "--test", profile, "--field", profile, "--allow", "empty");
        var worst = Command.RunFrom(folder, "worst-case", "--test", profile).Succeeded();

        // Two faults and ten tests give 2 / (10 e) = 0.0736.
        Assert.Equal(1, compared.ExitCode);
        Assert.Contains(
            "--faults 2 --confidence 99% --max-bound 0.05 --max-untested 2% --max-scale 20",
            compared.Error
        );
        Assert.Contains("above --max-bound 0.05", compared.Error);
        Assert.Contains($"--limits '{Path.Combine(folder, "limits.json")}' --max-scale 1e3", worst.Error);
    }
}

using ProfileScaler.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class HelpTests
{
    public static TheoryData<string> Commands => [.. PathsFrom(Tool.Commands())];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_fits_80_columns_and_has_an_example(string path)
    {
        var outcome = Command.Run([.. path.Split(' ').Skip(1), "--help"]).Succeeded();

        Assert.All(outcome.Output.Split('\n'), line => Assert.True(line.TrimEnd().Length <= 80, line));
        Assert.Contains($"Example: {path} ", outcome.Unwrapped);
    }

    [Fact]
    public void No_arguments_give_the_help() =>
        Assert.Contains("Example: profilescaler", Command.Run().Succeeded().Unwrapped);

    [Theory]
    [InlineData("shwo", "show")]
    [InlineData("bound sytem", "system")]
    [InlineData("show --tpo 3 a.psprof", "--top")]
    [InlineData("compare --test a --feild b", "--field")]
    public void A_mistyped_word_gets_the_nearest_as_a_hint(string line, string meant) =>
        Command.Run(line.Split(' ')).Refused($"Did you mean '{meant}'?");

    [Fact]
    public void A_word_like_no_other_gets_no_hint() =>
        Assert.DoesNotContain("Did you mean", Command.Run("xylophone").Error);

    private static IEnumerable<string> PathsFrom(System.CommandLine.Command command) =>
        command.Subcommands.SelectMany(PathsFrom).Prepend(HelpWithExample.PathOf(command));
}

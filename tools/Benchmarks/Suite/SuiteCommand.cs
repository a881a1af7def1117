using System.CommandLine;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures <c>test</c> beside <c>dotnet test</c>, with and without coverlet's collector.</summary>
internal static class SuiteCommand
{
    public static Command Create()
    {
        var rounds = new Option<int>("--rounds")
        {
            Description = "How many times to measure each way of testing.",
            DefaultValueFactory = _ => 2,
        };
        var command = new Command("suite", "Time test beside dotnet test and coverlet, on a suite that is built.")
        {
            rounds,
        };
        command.SetAction(parsed => Run(parsed.GetValue(rounds)));
        return command;
    }

    private static void Run(int rounds)
    {
        if (rounds < 1)
        {
            throw new ToolFailedException("--rounds must be 1 or more.");
        }

        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Publish(scratch["profilescaler"]);
        var ways = new WaysOfTesting(new OwnSuite(scratch["suite"]), cli, scratch);

        Console.Error.WriteLine("Timing the suite");
        var rows = InterleavedRuns.Compare(ways.All, rounds, way => new Session(() => ways.Measure(way)));
        Console.WriteLine(MarkdownTable.Format(["Measure", .. ways.All.Select(way => way.Name)], rows));
        Console.WriteLine();
        Console.WriteLine(
            $"Rounds: {rounds}, of {ways.PassedTests} tests. A tool's figure is the median of its ratios to "
                + "dotnet test; brackets hold the middle half of the rounds."
        );
        Console.WriteLine(Hardware.Describe());
    }
}

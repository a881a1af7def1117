using System.CommandLine;
using ProfileScaler.Profiles;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>
/// Times <c>recommend</c> and <c>report</c> beside <c>compare</c>, on profiles of Markdig. The tests are those of
/// testdata/Pages, recorded one by one, and the field is the conversion of each page of this project's manual.
/// </summary>
internal static class AnalysesCommand
{
    private const int Rounds = 5;

    public static Command Create()
    {
        var command = new Command("analyses", "Time recommend and report beside compare, on profiles of Markdig.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Publish(scratch["profilescaler"]);
        var (test, field) = (RecordTests(cli, scratch), RecordField(cli, scratch));

        string[] profiles = ["--test", test, "--field", field];
        string[][] commands =
        [
            ["compare", .. profiles],
            ["recommend", .. profiles],
            ["report", .. profiles, "--out", scratch["report.html"]],
        ];
        List<Measurement>[] runs = InTurns(cli, commands);

        IEnumerable<string[]> rows = commands.Zip(runs, (command, own) => Row(command[0], own, runs[0]));
        Console.WriteLine(MarkdownTable.Format(["Command", .. Measurement.Headings, "Time over compare's"], rows));
        Console.WriteLine($"{Describe(ProfileFile.Read(test), ProfileFile.Read(field))} {Hardware.Describe()}");
    }

    private static string RecordTests(ProfileScalerCli cli, ScratchFolder scratch)
    {
        Console.Error.WriteLine("Recording testdata/Pages/Pages.Tests");
        string suite = Repository.PathOf("testdata/Pages/Pages.Tests");
        cli.Run("test", suite, "--per-test", "--no-cache", "--include", "Markdig", "--out", scratch["test.psprof"]);
        return scratch["test.psprof"];
    }

    private static string RecordField(ProfileScalerCli cli, ScratchFolder scratch)
    {
        string plain = Repository.Build("testdata/Pages/Pages.Converter");
        cli.Run("instrument", Path.GetDirectoryName(plain)!, "--include", "Markdig", "--out", scratch["counted"]);

        Console.Error.WriteLine("Recording the conversion of the manual");
        string counted = Path.Combine(scratch["counted"], Path.GetFileName(plain));
        string pages = Path.Combine(Repository.PathOf("docs"), "**", "*.md");
        cli.Run("run", "--each", pages, "--out", scratch["field.psprof"], "--", "dotnet", counted, "{}");
        return scratch["field.psprof"];
    }

    /// <summary>
    /// Each command's runs. They take turns, so that drift in the machine's speed falls on all alike.
    /// </summary>
    private static List<Measurement>[] InTurns(ProfileScalerCli cli, string[][] commands)
    {
        List<Measurement>[] runs = [.. commands.Select(_ => new List<Measurement>())];
        for (int round = 0; round < Rounds; round++)
        {
            Console.Error.WriteLine($"Round {round + 1} of {Rounds}");
            for (int turn = 0; turn < commands.Length; turn++)
            {
                // A different command goes first in each round.
                int index = (round + turn) % commands.Length;
                runs[index].Add(cli.Measure(commands[index]));
            }
        }

        return runs;
    }

    /// <summary>The run of median time, and the median, lowest and highest of the ratios within a round.</summary>
    private static string[] Row(string name, List<Measurement> runs, List<Measurement> baseline)
    {
        Measurement median = runs.OrderBy(run => run.Seconds).ElementAt(Rounds / 2);
        double[] ratios = [.. runs.Zip(baseline, (run, other) => run.Seconds / other.Seconds).Order()];
        return [name, .. median.Cells, $"{ratios[Rounds / 2]:F2} ({ratios[0]:F2} to {ratios[^1]:F2})"];
    }

    private static string Describe(Profile test, Profile field)
    {
        double segmentsInTest = test.Tests.Average(each => each.Counts.Sum(build => build.Indices.Length));
        return $"There are {test.Tests.Length:N0} tests, which run {segmentsInTest:N0} segments on average, "
            + $"and {field.Demands:N0} field demands.";
    }
}

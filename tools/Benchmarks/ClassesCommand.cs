using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Reliability;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures the exact bound on a million demand classes.</summary>
internal static class ClassesCommand
{
    private const int Classes = 1_000_000;

    public static Command Create()
    {
        var command = new Command("classes", "Time the exact bound on a million demand classes.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        // Tests nearly in step with use make many classes fail at once, which is the slow case.
        var random = new Random(1);
        long[] tests = [.. Enumerable.Range(0, Classes).Select(_ => (long)random.Next(1, 1000))];
        double[] weights = Array.ConvertAll(tests, count => count * (1 + (1e-8 * random.NextDouble())));
        double total = weights.Sum();
        DemandClass[] classes = [.. tests.Zip(weights, (count, weight) => new DemandClass(count, weight / total))];

        var clock = Stopwatch.StartNew();
        double exact = ClassBounds.Exact(classes, 0.95);
        double solving = clock.Elapsed.TotalSeconds;

        using var scratch = new ScratchFolder();
        File.WriteAllLines(
            scratch["classes.csv"],
            classes
                .Select((entry, index) => FormattableString.Invariant($"c{index},{entry.Tests},{entry.Probability}"))
                .Prepend("class,tests,probability")
        );
        Measurement whole = ProfileScalerCli.Build().Measure("bound", "classes", scratch["classes.csv"], "--json");
        Console.WriteLine(
            MarkdownTable.Format(
                ["Step", .. Measurement.Headings, "Exact bound"],
                [
                    ["The exact bound alone", $"{solving:F2}", "", $"{exact:e6}"],
                    [
                        "bound classes, from a CSV file",
                        .. whole.Cells,
                        $"{ChildProcess.ParseJson<Result>(whole.Output).Exact:e6}",
                    ],
                ]
            )
        );
        Console.WriteLine(Hardware.Describe());
    }

    private sealed record Result(double Exact);
}

using System.CommandLine;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures what it costs to record a program, beside what coverlet and dotnet-coverage cost.</summary>
internal static class OverheadCommand
{
    public static Command Create()
    {
        var names = new Argument<string[]>("workloads")
        {
            Description = "The workloads to time; all of them unless given.",
        };
        names.AcceptOnlyFromAmong([.. Workload.All.Select(workload => workload.Name)]);
        var rounds = new Option<int>("--rounds")
        {
            Description = "How many times to measure each variant.",
            DefaultValueFactory = _ => 31,
        };
        var alone = new Option<bool>("--no-peers") { Description = "Leave out coverlet and dotnet-coverage." };
        var command = new Command("overhead", "Time plain and instrumented programs side by side.")
        {
            names,
            rounds,
            alone,
        };
        command.SetAction(parsed =>
            Run(
                [
                    .. Workload.All.Where(workload =>
                        parsed.GetValue(names) is not [_, ..] chosen || chosen.Contains(workload.Name)
                    ),
                ],
                parsed.GetValue(rounds) is > 0 and var count
                    ? count
                    : throw new ToolFailedException("--rounds must be 1 or more."),
                withPeers: !parsed.GetValue(alone)
            )
        );
        return command;
    }

    private static void Run(Workload[] workloads, int rounds, bool withPeers)
    {
        using var scratch = new ScratchFolder();
        var tools = new CoverageTools(scratch, withPeers);
        var programs = workloads
            .Select(workload => workload.Project)
            .Distinct()
            .ToDictionary(project => project, Repository.Build);
        var prepared = Array.ConvertAll(workloads, workload =>
            (Workload: workload, Variants: tools.Variants(programs[workload.Project], workload.Assemblies))
        );
        string[] tested = [.. prepared[0].Variants[1..].Select(variant => variant.Name)];

        Console.WriteLine(
            MarkdownTable.Format(
                ["Instrumenting", .. tested],
                prepared.Select(entry =>
                    (string[])
                        [
                            string.Join(", ", entry.Workload.Assemblies),
                            .. entry
                                .Variants[1..]
                                .Select(variant =>
                                    $"{variant.Instrumenting!.Seconds:F1} s, {variant.Instrumenting.PeakMegabytes:F0} MB"
                                ),
                        ]
                )
            )
        );
        Console.WriteLine();
        Console.WriteLine(
            MarkdownTable.Format(
                ["Measure", "Plain", .. tested],
                prepared.SelectMany(entry =>
                {
                    Console.Error.WriteLine($"Timing {entry.Workload.Name}");
                    return InterleavedRuns.Compare(entry.Variants, rounds, entry.Workload.Start);
                })
            )
        );
        Console.WriteLine();
        Console.WriteLine(
            $"Rounds: {rounds}. A tool's figure is the median of its ratios to plain; brackets hold the middle half of the rounds."
        );
        Console.WriteLine(Hardware.Describe());
    }
}

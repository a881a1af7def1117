using System.CommandLine;
using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures a merge of the counter files of many processes.</summary>
internal static class FleetCommand
{
    private const int Files = 10_000;
    private const int Segments = 20_000;
    private const int MostSeconds = 60;
    private const int MostMegabytes = 500;

    public static Command Create()
    {
        var command = new Command("fleet", $"Merge {Files} counter files of {Segments} segments.");
        command.SetAction(_ => Run());
        return command;
    }

    private static int Run()
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Build();
        long[] each = WriteFleet(Directory.CreateDirectory(scratch["fleet"]).FullName);

        Measurement merge = cli.Measure("merge", scratch["fleet"], "--out", scratch["total.psprof"]);

        bool exact = ProfileFile
            .Read(scratch["total.psprof"])
            .Assemblies.Single()
            .Counts.SequenceEqual(each.Select(count => count * Files));
        Console.WriteLine(
            MarkdownTable.Format(
                ["Files", "Segments", .. Measurement.Headings, "Exact"],
                [
                    [$"{Files}", $"{Segments}", .. merge.Cells, exact ? "yes" : "no"],
                ]
            )
        );
        Console.WriteLine(Hardware.Describe());
        return exact && merge.Seconds <= MostSeconds && merge.PeakMegabytes <= MostMegabytes ? 0 : 1;
    }

    private static long[] WriteFleet(string folder)
    {
        var map = SyntheticProfiles.Map(Segments);
        var random = new Random(1);
        long[] counts = [.. Enumerable.Range(0, Segments).Select(_ => (long)Math.Exp(14 * random.NextDouble()))];
        Parallel.For(0, Files, process =>
        {
            using var file = File.Create(Path.Combine(folder, $"{process}{Recording.CounterFileExtension}"));
            CounterFile.Write(
                file,
                new ProcessSnapshot(
                    $"{process}",
                    ProcessState.Exited,
                    false,
                    [new ModuleSnapshot(map.Id, map.Bytes, counts)]
                )
            );
        });
        return counts;
    }
}

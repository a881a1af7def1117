using System.CommandLine;
using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures how analysis and the report grow with the program.</summary>
internal static class ReportCommand
{
    private const int Segments = 200_000;

    public static Command Create()
    {
        var command = new Command(
            "report",
            "Time compare, merge and report on 20,000 and 200,000 segments, and open the report."
        );
        command.SetAction((_, _) => Run());
        return command;
    }

    private static async Task Run()
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Build();
        var (small, large) = (Measure(cli, scratch, Segments / 10), Measure(cli, scratch, Segments));
        Console.WriteLine(
            MarkdownTable.Format(
                ["Command", "20,000: seconds", "Peak MB", "200,000: seconds", "Peak MB", "Time ratio", "Memory ratio"],
                small.Zip(large, (few, many) =>
                    (string[])
                        [
                            few.Name,
                            .. few.Run.Cells,
                            .. many.Run.Cells,
                            $"{many.Run.Seconds / few.Run.Seconds:F1}",
                            $"{many.Run.PeakMegabytes / few.Run.PeakMegabytes:F1}",
                        ]
                )
            )
        );
        Console.WriteLine(
            $"The large report is {new FileInfo(scratch["report.html"]).Length / 1e6:F1} MB. {await Open(scratch["report.html"])}"
        );
        Console.WriteLine(Hardware.Describe());
    }

    private static (string Name, Measurement Run)[] Measure(ProfileScalerCli cli, ScratchFolder scratch, int segments)
    {
        var map = SyntheticProfiles.Map(segments, sourceFolder: scratch[$"source{segments}"]);
        var (test, field) = (scratch["test.psprof"], scratch["field.psprof"]);
        ProfileFile.Write(SyntheticProfiles.Walked(map, demands: 300, seed: 1), test);
        ProfileFile.Write(SyntheticProfiles.Walked(map, demands: 300, seed: 2), field);
        return
        [
            ("compare", cli.Measure("compare", "--test", test, "--field", field)),
            ("merge", cli.Measure("merge", test, field, "--out", scratch["merged.psprof"])),
            ("report", cli.Measure("report", "--test", test, "--field", field, "--out", scratch["report.html"])),
        ];
    }

    private static async Task<string> Open(string report)
    {
        if (HeadlessBrowser.Executable is null)
        {
            return HeadlessBrowser.Missing;
        }

        await using var browser = await HeadlessBrowser.Launch();
        var page = await browser.NewPageAsync();
        var clock = Stopwatch.StartNew();
        await page.GoToAsync(new Uri(report).AbsoluteUri);
        await page.EvaluateExpressionAsync("document.querySelector('#source .unit:last-child summary').click()");
        await page.WaitForSelectorAsync("#source .unit:last-child .source");
        return $"It opens, and shows the source of its last file, in {clock.Elapsed.TotalSeconds:F1} s.";
    }
}

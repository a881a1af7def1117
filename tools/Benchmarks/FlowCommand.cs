using System.CommandLine;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures the analyses that rest on the flow graph, on Roslyn's C# compiler.</summary>
internal static class FlowCommand
{
    public static Command Create()
    {
        var command = new Command("flow", "Time worst-case and fair on Microsoft.CodeAnalysis.CSharp.dll.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Build();
        string profile = scratch["roslyn.psprof"];
        LibrariesProgram
            .Build()
            .Instrument(cli, ["Microsoft.CodeAnalysis.CSharp"], scratch["counted"])
            .Record(cli, profile, "exercise");

        Measurement reading = cli.Measure("show", profile);
        string[] Row(string name, Measurement run) =>
            [name, .. run.Cells, $"{run.Seconds / reading.Seconds:F1}", run.Output.Split(Environment.NewLine)[0]];
        Console.WriteLine(
            MarkdownTable.Format(
                ["Command", .. Measurement.Headings, "Time over show's", "Answer"],
                [
                    Row("show", reading),
                    Row("worst-case", cli.Measure("worst-case", "--test", profile)),
                    Row("fair", cli.Measure("fair", profile)),
                ]
            )
        );
        Console.WriteLine(Hardware.Describe());
    }
}

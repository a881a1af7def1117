using System.CommandLine;
using ProfileScaler.Profiles;
using ProfileScaler.Tools;

namespace Benchmarks;

/// <summary>Measures the optimisation of a large suite.</summary>
internal static class RecommendCommand
{
    public static Command Create()
    {
        var command = new Command("recommend", "Time recommend on 5,000 tests over 50,000 segments.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        using var scratch = new ScratchFolder();
        var cli = ProfileScalerCli.Build();
        var map = SyntheticProfiles.Map(50_000);
        Profile profile = SyntheticProfiles.Suite(map, tests: 5000, methodsInTest: 200);
        var (suite, field) = (scratch["suite.psprof"], scratch["field.psprof"]);
        ProfileFile.Write(profile, suite);
        ProfileFile.Write(SyntheticProfiles.Suite(map, tests: 20, methodsInTest: 2000) with { Tests = [] }, field);

        string[] Row(string name, params string[] arguments)
        {
            Measurement run = cli.Measure(["recommend", "--test", suite, "--json", .. arguments]);
            return [name, .. run.Cells, $"{ChildProcess.ParseJson<Advice>(run.Output).WorstScale:F4}"];
        }

        Console.WriteLine(
            MarkdownTable.Format(
                ["Goal", .. Measurement.Headings, "worstScale"],
                [
                    Row("Fair mix"),
                    Row("100,000 runs", "--budget", "1e5"),
                    Row("100,000 runs, for a field profile", "--budget", "1e5", "--field", field),
                ]
            )
        );
        Console.WriteLine(
            $"A test runs {profile.Tests.Average(test => test.Counts[0].Indices.Length):F0} segments on average. {Hardware.Describe()}"
        );
    }

    private sealed record Advice(double WorstScale);
}

using System.Diagnostics;
using System.Globalization;

namespace Benchmarks;

/// <summary>A program to run under each tool, the assemblies that it keeps busy, and how to start it for measuring.</summary>
internal sealed record Workload(string Name, string Project, string[] Assemblies, Func<Variant, Session> Start)
{
    public static ImmutableArray<Workload> All { get; } =
    [
        Library("deflate", "ICSharpCode.SharpZipLib", warmUpSeconds: 2),
        Library("nodatime", "NodaTime", warmUpSeconds: 3),
        Library("roslyn", "Microsoft.CodeAnalysis.CSharp", warmUpSeconds: 6),
        new("start-up", "testdata/Trip/Trip.Driver", ["Trip.Driver", "Trip.Logic"], variant => new Session(() =>
            StartUp(variant)
        )),
    ];

    private static Workload Library(string name, string assembly, int warmUpSeconds) =>
        new(name, "testdata/Libraries", [assembly], variant =>
        {
            Process process = Session.Start(variant, "time", name, $"{warmUpSeconds}");
            (double Milliseconds, double Megabytes, string Checksum) Slice(int threads)
            {
                process.StandardInput.WriteLine(threads);
                string[] answer = Session.Await(process, "slice ").Split(' ');
                return (
                    1000 * double.Parse(answer[1], CultureInfo.InvariantCulture),
                    double.Parse(answer[2], CultureInfo.InvariantCulture) / (1 << 20),
                    answer[3]
                );
            }

            // The first answer comes only after the warm-up.
            Slice(threads: 2);
            return new Session(
                () =>
                    (Slice(threads: 1), Slice(threads: 2)) is var (one, two)
                        ?
                        [
                            new($"{name}, 1 thread: ms a pass", one.Milliseconds, one.Checksum),
                            new($"{name}, 2 threads: ms a pass", two.Milliseconds, two.Checksum),
                            new($"{name}: MB", two.Megabytes, two.Checksum),
                        ]
                        : [],
                process
            );
        });

    private static Sample[] StartUp(Variant variant) =>
        [
            OneDemand("start-up, recording: ms", variant),
            OneDemand("start-up, not recording: ms", variant.Idle ?? variant),
        ];

    private static Sample OneDemand(string measure, Variant variant)
    {
        var run = variant.Run("normal", "1");
        var answer = run.Output.Split('\n').Single(line => line.StartsWith("normal:", StringComparison.Ordinal));
        return new Sample(measure, 1000 * run.Seconds, answer);
    }
}

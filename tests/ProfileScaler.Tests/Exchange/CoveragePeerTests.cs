using System.Diagnostics;
using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Exchange;

[BuildsPrograms]
public sealed class CoveragePeerTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("lcov", "--capture", "--directory", ".", "--output-file")]
    [InlineData("gcovr", "--root", ".", "--xml", "--output")]
    public void A_C_program_is_compared_across_two_checkouts(string tool, params string[] arguments)
    {
        Assert.SkipUnless(IsInstalled("gcc") && IsInstalled(tool), $"Needs gcc and {tool}.");
        string Report(string name, string period)
        {
            var folder = Path.GetDirectoryName(
                scratch.Write($"{name}/trip.c", File.ReadAllText(Repository.TestData("Exchange/trip.c")))
            )!;
            void Run(string program, params string[] words) =>
                Outcome.Of(new ProcessStartInfo(program, words) { WorkingDirectory = folder }).Succeeded();
            Run("gcc", "--coverage", "-O0", "trip.c", "-o", "trip");
            Run(Path.Combine(folder, "trip"), period);
            Run(tool, [.. arguments, "report"]);
            return Path.Combine(folder, "report");
        }

        var result = Command
            .Run(
                "compare",
                "--test",
                Report("test", "50"),
                "--test-demands",
                "100",
                "--field",
                Report("field", "2"),
                "--field-demands",
                "100",
                "--json"
            )
            .Json;

        // One line trips 50 times in place of 2, and the others run as they did in the test.
        var lines = result.GetProperty("segments").GetArrayLength();
        Assert.InRange(lines, 8, 10);
        Assert.Equal((lines - 1 + 25.0) / lines, result.GetProperty("scaleFactor").GetDouble(), 1e-9);
    }

    [Fact]
    public void Line_counts_agree_with_those_of_coverlet()
    {
        var source = Repository.TestData("Exchange/Workload.cs");
        var program = new TestProgram("Workload", source) { Build = OptimizationLevel.Debug };
        var profile = scratch.Save("p.psprof", TestProgram.Record(program.InstrumentIn(scratch.Root)).Profile);
        var text = File.ReadAllLines(source);
        bool StartsStatement(int line) => text[line - 1].Trim() is not ("{" or "}" or ['?' or ':', ..]);
        static IEnumerable<(int Line, string Id, long? Count)> Lines(string path) =>
            SegmentTable.Read(path).Rows.Select(row => (row.Segment.Line!.Value, row.Segment.Id, row.Count));

        // The header of the for loop starts once, tests 31 times and steps 30 times. coverlet adds these, and the export takes the most.
        IEnumerable<(int, string, long?)> Expected(string peer) =>
            Lines(peer)
                .Where(row => StartsStatement(row.Line))
                .Select(row => row is (8, _, 1 + 31 + 30) ? (row.Line, row.Id, 31) : row);

        foreach (var format in new[] { "lcov", "cobertura" })
        {
            Command.Run("export", profile, "--format", format, "--out", scratch[format]).Succeeded();
            Assert.All(["coverlet.info", "coverlet.cobertura.xml", "coverlet.opencover.xml"], peer =>
                Assert.Equal(Expected(Repository.TestData($"Exchange/{peer}")), Lines(scratch[format]))
            );
        }
    }

    private static bool IsInstalled(string tool) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, tool)));
}

using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

/// <summary>The expected counts follow from the library in testdata/Formats/README.md.</summary>
[BuildsPrograms]
public sealed class EarlierReleaseTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData("Earlier.Run(n) + Later.Run(n)", "from bytes")]
    [InlineData("Later.Run(n) + Earlier.Run(n)", "from a file")]
    public void Assemblies_of_two_releases_share_the_recorder_of_whichever_starts_first(string calls, string recorder)
    {
        var earlier = Repository.TestData("Formats/v1/Earlier.dll");
        var library = TestProgram.FromText(
            scratch,
            """
            public static class Later
            {
                static int total;
                public static int Run(int n) { Add(n);
                    return total; }
                static void Add(int n) => total += n;
            }
            """,
            "Later"
        );
        var later = (library with { IsLibrary = true }).InstrumentIn(scratch.Root);
        var program = TestProgram.FromText(
            scratch,
            $"""
            var sum = Enumerable.Range(0, 10).Sum(n => {calls});
            var recorder = AppDomain.CurrentDomain.GetAssemblies().Single(one => one.FullName.StartsWith("ProfileScaler"));
            Console.Write(sum + (recorder.Location == "" ? " from bytes" : " from a file"));
            """
        );
        var app = (program with { References = [earlier, later] }).CompileTo(scratch["counted"]);
        File.Copy(earlier, scratch["counted/Earlier.dll"]);

        var (outcome, profile) = TestProgram.Record(app);

        // Earlier gives 2 × (0 + … + 3) + 4 × (4 + … + 9) = 168, and Later the triangular numbers up to 45, or 165.
        Assert.Equal(new Outcome(0, $"333 {recorder}", ""), outcome);
        Assert.Equal((1, true), (profile.Demands, profile.Complete));
        Assert.Equal((10, 16), (profile.Calls("Earlier::Run("), profile.Calls("Earlier::Twice(")));
        var counts = profile.Assemblies.Single(assembly => assembly.Map.Name == "Later");
        Assert.Equal([10, 10, 10], [.. counts.CountsOn(4), .. counts.CountsOn(5), .. counts.CountsOn(6)]);
    }

    public void Dispose() => scratch.Dispose();
}

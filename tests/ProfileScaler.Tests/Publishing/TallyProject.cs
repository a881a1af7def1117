using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Runtime;
using ProfileScaler.Tests.Support;
using ProfileScaler.Tests.Testing;

namespace ProfileScaler.Tests.Publishing;

/// <summary>A user's checkout of testdata/Published, which is always published to the same folder.</summary>
/// <param name="form">The arguments that give it its form, such as a single file.</param>
internal sealed class TallyProject(params string[] form) : IDisposable
{
    public const string Demand = "Tally.Logic.Orders.Place";
    public const string DemandProperty = $"-p:ProfileScalerDemand={Demand}";

    private static readonly string Launcher = OperatingSystem.IsWindows() ? "Tally.exe" : "Tally";

    private readonly ScratchFolder scratch = new();

    public UserTree Tree { get; } = new("Published");

    public string ProjectFile => Tree["Tally/Tally.csproj"];

    /// <summary>The folder that it is published to. The SDK cannot publish to a path with a comma.</summary>
    public string Output => scratch["published"];

    /// <summary>The file that starts the published program.</summary>
    public string Program { get; private set; } = "";

    public void Dispose()
    {
        Tree.Dispose();
        scratch.Dispose();
    }

    /// <summary>Any warning fails it, as it does in many users' builds.</summary>
    public Outcome Publish(params string[] arguments)
    {
        Program = Path.Combine(Output, Launcher);
        return BuildPackage.Publish(Tree["Tally"], ["-o", Output, "-warnaserror", .. form, .. arguments]);
    }

    public Outcome PublishCounting(params string[] arguments) => Publish(["-p:ProfileScaler=true", .. arguments]);

    /// <summary>Has the program run from a folder that holds nothing else, until it is published again.</summary>
    public void CopyProgramAlone()
    {
        var alone = Path.Combine(Directory.CreateDirectory(scratch[$"{Guid.NewGuid():N}"]).FullName, Launcher);
        File.Copy(Program, alone);
        Program = alone;
    }

    /// <summary>The hashes of all in bin/ and of the assemblies in obj/, outside the package's own folder.</summary>
    public string[] Assemblies() =>
        [
            .. Tree.Content()
                .Where(entry => entry.Contains(".dll ", StringComparison.Ordinal) || IsUnder("bin", entry))
                .Where(entry => !IsUnder("profilescaler", entry)),
        ];

    /// <summary>Runs the program with <c>run --per-demand</c>, and returns the path of its profile.</summary>
    public string Record(string expectedOutput = "40")
    {
        var profile = scratch[$"{Guid.NewGuid():N}.psprof"];
        var outcome = Command.Spawn("run", "--per-demand", "--out", profile, "--", Program).Succeeded();
        Assert.Equal(expectedOutput, outcome.Output.Trim());
        Assert.DoesNotContain("warning", outcome.Error, StringComparison.Ordinal);
        return profile;
    }

    /// <summary>Asserts the tally that Orders.cs gives, and that of the code around it.</summary>
    public static void AssertTally(string path)
    {
        var profile = ProfileFile.Read(path);
        var rows = SegmentTable.Of(profile, "field").Rows;
        long? ReachOf(string method) => rows.First(row => row.Segment.Method == $"Tally.Logic.Orders.{method}").Reach;

        Assert.Equal(["Tally", "Tally.Logic", "Tally.Unused"], profile.Assemblies.Select(build => build.Map.Name));
        Assert.Equal((30, true, 0), (profile.Demands, profile.Complete, profile.Failures));
        Assert.Equal((30, 20, 30), (profile.Calls("::Price("), ReachOf("Price"), ReachOf("Place")));
        Assert.Equal((1, 0), (profile.Calls("::Farewell("), profile.Calls("::Refund(")));
        Assert.Equal(new string('a', 32), profile.KeptDemands.Select(demand => demand.TraceId).Distinct().Single());
        Assert.All(profile.Assemblies, build => Assert.False(build.Map.LengthsEstimated));
    }

    /// <summary>Asserts that no count is lost, and no exit code changed, by a failure or a signal.</summary>
    public void AssertEndingsAreRecorded()
    {
        var (failed, afterFailure) = RunUntil("fail");
        Assert.Equal((3, 30, 1), (failed.ExitCode, afterFailure.Demands, afterFailure.Failures));

        var (crashed, afterCrash) = RunUntil("throw");
        Assert.Contains("asked to fail", crashed.Error, StringComparison.Ordinal);
        Assert.Equal((30, 1), (afterCrash.Demands, afterCrash.Failures));

        if (!OperatingSystem.IsWindows())
        {
            const int KilledByTerm = 128 + 15;
            var (stopped, afterSignal) = RunUntil("wait");
            Assert.Equal((KilledByTerm, 30, true), (stopped.ExitCode, afterSignal.Demands, afterSignal.Complete));
        }
    }

    private static bool IsUnder(string folder, string entry) =>
        entry.Split(Path.DirectorySeparatorChar).Contains(folder);

    private (Outcome Outcome, Profile Profile) RunUntil(string ending)
    {
        var counters = scratch[$"{Guid.NewGuid():N}"];
        using var process = new LiveProcess(new ProcessStartInfo(Program, [ending]), counters, LiveProcess.Never);
        Assert.Equal("40", process.ReadLine());
        if (ending == "wait")
        {
            LiveProcess.Signal("TERM", process.Id);
        }

        return (process.Ended(), CounterFolder.Collect(counters));
    }
}

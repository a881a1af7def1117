using Microsoft.CodeAnalysis;
using ProfileScaler.Instrumentation;
using ProfileScaler.Tests.Support;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Flow.TripSample))]

namespace ProfileScaler.Tests.Flow;

/// <summary>The trip sample, instrumented once in each build when first needed, and its recordings.</summary>
public sealed class TripSample : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Dictionary<OptimizationLevel, string> drivers = [];

    public void Dispose() => scratch.Dispose();

    /// <summary>The path of a profile of the given inputs.</summary>
    internal string Record(
        string inputs,
        long demands = 10_000,
        int seed = 1,
        OptimizationLevel build = OptimizationLevel.Release,
        bool withReach = true
    )
    {
        lock (drivers)
        {
            var path = scratch[$"{build}/{demands}-{seed}-{withReach}/{inputs}.psprof"];
            return File.Exists(path)
                ? path
                : RecordedProgram.Save(
                    withReach,
                    drivers.GetValueOrDefault(build) ?? (drivers[build] = Instrument(build)),
                    path,
                    inputs,
                    $"{demands}",
                    $"{seed}"
                );
        }
    }

    private string Instrument(OptimizationLevel build)
    {
        TestProgram Project(string name) =>
            new(name, Directory.GetFiles(Repository.TestData($"Trip/{name}"), "*.cs")) { Build = build };
        var logic = (Project("Trip.Logic") with { IsLibrary = true }).CompileTo(scratch[$"{build}/plain"]);
        (Project("Trip.Driver") with { References = [logic] }).CompileTo(scratch[$"{build}/plain"]);
        Instrumenter.Instrument(
            new InstrumentationOptions(logic, scratch[$"{build}/counted"])
            {
                Demands = ["Trip.Logic.TripSystem.Evaluate"],
            }
        );
        return scratch[$"{build}/counted/Trip.Driver.dll"];
    }
}

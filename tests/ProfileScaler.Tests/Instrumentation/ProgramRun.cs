using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>One of the programs in testdata/Programs, run with and without counters, once for all the tests that look at it.</summary>
internal sealed record ProgramRun(string[] Lines, Outcome Plain, Outcome Counted, AssemblyCounts Assembly)
{
    private static readonly ConcurrentDictionary<(string, OptimizationLevel), Lazy<ProgramRun>> Runs = [];

    public static IEnumerable<string> Names =>
        Directory
            .GetFiles(Repository.TestData("Programs"), "*.cs")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order();

    public static MatrixTheoryData<string, OptimizationLevel> All => new(Names, Enum.GetValues<OptimizationLevel>());

    public static ProgramRun Of(string name, OptimizationLevel build) =>
        Runs.GetOrAdd((name, build), _ => new(() => Of(TestProgram.Named(name) with { Build = build }))).Value;

    public static ProgramRun Of(TestProgram program)
    {
        using var scratch = new ScratchFolder();
        var (counted, profile) = TestProgram.Record(program.InstrumentIn(scratch.Root));
        var plain = Outcome.OfDotnet(scratch[$"plain/{program.Name}.dll"]).Succeeded();
        return new ProgramRun(File.ReadAllLines(program.SourcePaths[0]), plain, counted, profile.Assemblies.Single());
    }

    /// <summary>The counts in a line's <c>// runs</c> comment, if it has one.</summary>
    public long[] ExpectedOn(int line) =>
        Lines[line - 1].Split("// runs ") is [_, var counts] ? Array.ConvertAll(counts.Split(", "), long.Parse) : [];
}

using System.Diagnostics;
using System.Globalization;
using Microsoft.CodeAnalysis;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>Runs generated programs with and without probes. The plain program says what is right.</summary>
[BuildsPrograms]
public sealed class SameBehaviourTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static TheoryData<int, OptimizationLevel> Programs =>
        [.. Enumerable.Range(1, 3).Select(seed => (seed, OptimizationLevel.Release)), (4, OptimizationLevel.Debug)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Programs))]
    public void Output_traces_and_reflection_are_the_same_and_recursion_goes_at_least_half_as_deep(
        int seed,
        OptimizationLevel build
    )
    {
        var program = TestProgram.FromText(scratch, new RecursiveProgram(seed).Source()) with { Build = build };
        var original = program.CompileTo(scratch["original"]);
        string[] counted = [Instrument(original, plainProbes: false), Instrument(original, plainProbes: true)];

        foreach (var tiered in new[] { true, false })
        {
            var expected = Run(original, tiered);
            Assert.Equal(RecursiveProgram.Methods, expected.Depths.Count);
            Assert.Contains(expected.Lines, line => line.StartsWith("Shared Boolean Stops(", StringComparison.Ordinal));
            foreach (var copy in counted)
            {
                var actual = Run(copy, tiered);

                Assert.Equal(expected.Lines, actual.Lines);
                Assert.All(expected.Depths.Zip(actual.Depths), pair =>
                    Assert.True(pair.Second.Calls >= pair.First.Calls / 2, $"{pair.First} fell to {pair.Second.Calls}")
                );
            }
        }

        Assert.Equal(4, CounterFolder.Collect(scratch["counters"]).Processes);
    }

    private string Instrument(string original, bool plainProbes)
    {
        var options = new InstrumentationOptions(original, scratch[$"plain-{plainProbes}"])
        {
            PlainProbes = plainProbes,
        };
        return Instrumenter.Instrument(options, TestContext.Current.CancellationToken).Assemblies.Single().Path;
    }

    // Without call counting, tiered code stays unoptimised, so the size of a frame does not change during a run.
    private (List<string> Lines, List<Depth> Depths) Run(string program, bool tiered)
    {
        var command = new ProcessStartInfo("dotnet", [program])
        {
            Environment =
            {
                [CounterFolder.Variable] = scratch["counters"],
                ["DOTNET_TieredCompilation"] = tiered ? "1" : "0",
                ["DOTNET_TC_CallCounting"] = "0",
            },
        };
        var outcome = Outcome.Of(command).Succeeded();
        Assert.Empty(outcome.Error);

        // The optimiser merges the equal ends of branches, and then blames one of their lines for all.
        var lines = outcome.Output.Split(Environment.NewLine).Select(line => tiered ? line : line.Split(":line ")[0]);
        var isDepth = lines.ToLookup(line => line.StartsWith(RecursiveProgram.DepthMark, StringComparison.Ordinal));
        return ([.. isDepth[false]], [.. isDepth[true].Select(Depth.Parse)]);
    }

    private sealed record Depth(int Calls, string Method)
    {
        public static Depth Parse(string line)
        {
            var words = line.Split(' ', 3);
            return new Depth(int.Parse(words[1], CultureInfo.InvariantCulture), words[2]);
        }
    }
}

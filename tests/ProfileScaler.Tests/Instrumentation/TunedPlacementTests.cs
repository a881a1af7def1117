using System.Diagnostics;
using Mono.Cecil;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class TunedPlacementTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Tuned_placement_gives_the_counts_of_one_plain_counter_in_each_segment_and_the_same_stack_traces(
        int seed
    )
    {
        var original = TestProgram
            .FromText(scratch, new GeneratedProgram(seed).Source())
            .CompileTo(scratch["original"]);
        string Instrument(bool plain) =>
            Instrumenter
                .Instrument(
                    new InstrumentationOptions(original, scratch[$"plain-{plain}"]) { PlainProbes = plain },
                    TestContext.Current.CancellationToken
                )
                .Assemblies[0]
                .Path;
        var tunedPath = Instrument(plain: false);

        var (plain, tuned) = (Run(Instrument(plain: true), "plain"), Run(tunedPath, "tuned"));

        Assert.Equal(
            CounterFolder.Collect(scratch["plain"]).Assemblies[0].Counts,
            CounterFolder.Collect(scratch["tuned"]).Assemblies[0].Counts
        );

        // In optimised code the JIT can blame the statement before the one that threw, and a probe between the two puts that right.
        var before = Run(original, "unused");
        Assert.Equal(before.Select(WithoutLine).ToHashSet(), tuned.Select(WithoutLine).ToHashSet());
        Assert.Empty(tuned.Except(before).Except(plain));
        Assert.All(new[] { "NullReference", "DivideByZero", "Overflow", "IndexOutOfRange" }, kind =>
            Assert.Contains(tuned, line => line.Contains(kind, StringComparison.Ordinal))
        );
        using var module = ModuleDefinition.ReadModule(tunedPath);
        Assert.InRange(
            module
                .GetTypes()
                .Where(type => type.Name.EndsWith("Twins", StringComparison.Ordinal))
                .Sum(type => type.Methods.Count),
            30,
            int.MaxValue
        );
    }

    private static string WithoutLine(string frame) => frame.Split(":line ")[0];

    // Without call counting the JIT never compiles a method again, which could inline a frame away halfway through a run.
    private string[] Run(string program, string counters) =>
        Outcome
            .Of(
                new ProcessStartInfo("dotnet", [program])
                {
                    Environment = { [CounterFolder.Variable] = scratch[counters], ["DOTNET_TC_CallCounting"] = "0" },
                }
            )
            .Succeeded()
            .Output.Split('\n');
}

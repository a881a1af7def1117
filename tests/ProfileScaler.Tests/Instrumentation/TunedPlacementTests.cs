using System.Diagnostics;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Segments;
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
        var (plainPath, tunedPath) = (Instrument(plain: true), Instrument(plain: false));

        var (plain, tuned) = (Run(plainPath, "plain"), Run(tunedPath, "tuned"));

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

        // Equal counts would prove little unless many of those that ran had no probe.
        var counts = CounterFolder.Collect(scratch["tuned"]).Assemblies[0].Counts;
        var derived = Enumerable.Range(0, counts.Length).Except(ProbedCounters(tunedPath));
        Assert.InRange(derived.Count(counter => counts[counter] > 0), 10, int.MaxValue);
        Assert.Equal(Enumerable.Range(0, counts.Length), ProbedCounters(plainPath).Order());
    }

    /// <summary>The counters that the IL increments, whether by a call of the hook or through the slab's address.</summary>
    private static List<int> ProbedCounters(string assembly)
    {
        using var module = ModuleDefinition.ReadModule(assembly);
        var methods = module.GetTypes().Where(type => type.Name != "<Module>").SelectMany(type => type.Methods);
        var counters = new List<int>();
        var first = 0;
        foreach (var instruction in methods.SelectMany(method => method.Body.Instructions))
        {
            // The hook is given the method's first counter and their number, and Count then the segment.
            var previous = instruction.Previous;
            if (instruction.Operand is MethodReference { Name: InjectedHook.Prefix + "Counters" })
            {
                first = previous.Previous.IntConstant!.Value;
            }
            else if (instruction.Operand is MethodReference { Name: InjectedHook.Prefix + "Count" })
            {
                counters.Add(previous.Previous.Previous.IntConstant!.Value + previous.IntConstant!.Value);
            }
            else if (instruction.Code == Code.Ldind_I8)
            {
                // The program itself reads no long through an address. A probe adds any offset, and then reads.
                var offset = previous.Code == Code.Add ? previous.Previous.IntConstant!.Value : 0;
                counters.Add(first + (offset / sizeof(long)));
            }
        }

        return counters;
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

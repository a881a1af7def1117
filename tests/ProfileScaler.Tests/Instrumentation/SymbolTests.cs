using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class SymbolTests : IDisposable
{
    private const string Failing = """
        using System.Runtime.CompilerServices;
        try
        {
            await Outer(args.Length);
        }
        catch (Exception failure)
        {
            Console.Write(failure.StackTrace);
        }

        static async Task Outer(int n)
        {
            await Task.CompletedTask;
            foreach (var value in Values(n))
            {
                Console.WriteLine(value);
            }
        }

        static IEnumerable<int> Values(int n)
        {
            yield return 1;
            yield return First(n);
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.NoOptimization)]
        static int First(int n)
        {
            do
            {
                Divide(n++);
            }
            while (n < 5);
            return n;
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.NoOptimization)]
        static int Divide(int n)
        {
            Console.WriteLine(n);
            return n < 1
                ? n
                : 10 / (n - 2);
        }
        """;

    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData(OptimizationLevel.Debug, DebugInformationFormat.PortablePdb)]
    [InlineData(OptimizationLevel.Release, DebugInformationFormat.PortablePdb)]
    [InlineData(OptimizationLevel.Release, DebugInformationFormat.Embedded)]
    public void A_stack_trace_has_the_same_files_and_lines_as_before(
        OptimizationLevel build,
        DebugInformationFormat symbols
    )
    {
        var run = ProgramRun.Of(TestProgram.FromText(scratch, Failing) with { Build = build, Symbols = symbols });

        Assert.All([41, 31, 23, 14, 4], line =>
            Assert.Contains($"App.cs:line {line}", run.Plain.Output, StringComparison.Ordinal)
        );
        Assert.Equal(run.Plain.Output, run.Counted.Output);
        Assert.False(run.Assembly.Map.LengthsEstimated);
    }

    [Theory]
    [InlineData("missing", "has no PDB")]
    [InlineData("stale", "is from another build")]
    [InlineData("truncated", "cannot be read")]
    [InlineData("empty", "cannot be read")]
    public void Without_a_usable_PDB_the_lengths_are_estimated_and_the_user_is_told(string fault, string warning)
    {
        var symbols = Path.ChangeExtension(
            TestProgram.FromText(scratch, "Console.Write(1);\nConsole.Write(2);").CompileTo(scratch["plain"]),
            ".pdb"
        );
        var earlier = File.ReadAllBytes(symbols);
        var assembly = TestProgram.FromText(scratch, "Console.Write(3);").CompileTo(scratch["plain"]);
        File.WriteAllBytes(
            symbols,
            fault switch
            {
                "stale" => earlier,
                "truncated" => File.ReadAllBytes(symbols)[..200],
                _ => [],
            }
        );
        if (fault == "missing")
        {
            File.Delete(symbols);
        }

        var result = Command.Run("instrument", assembly, "--out", scratch["counted"], "--json").Succeeded();
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);

        Assert.Contains(warning, result.Error, StringComparison.Ordinal);
        Assert.True(result.Json.GetProperty("assemblies")[0].GetProperty("lengthsEstimated").GetBoolean());
        Assert.Equal(("3", 1), (outcome.Output, profile.Calls("<Main>$")));
        Assert.Empty(profile.Assemblies.Single().Map.Documents);
    }

    public void Dispose() => scratch.Dispose();
}

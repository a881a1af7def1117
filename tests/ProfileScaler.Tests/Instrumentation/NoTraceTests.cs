using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>Things that a program could notice, and that generated programs do not look for.</summary>
[BuildsPrograms]
public sealed class NoTraceTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData]
    [InlineData("--plain")]
    public void An_object_is_collected_where_the_plain_program_collects_it(params string[] options)
    {
        var plain = new TestProgram("App", Repository.TestData("Hosts/Lifetimes.cs")).CompileTo(scratch["plain"]);
        Command.Run(["instrument", plain, "--out", scratch["counted"], .. options]).Succeeded();

        var expected = Collected(Outcome.OfDotnet(plain));
        var actual = Collected(TestProgram.Record(scratch["counted/App.dll"]).Outcome);

        // The plain program may keep a struct in a slot of the JIT's own. The local that a probe adds must not.
        Assert.Equal(
            ["GetterReceiver", "Local", "TypeParameter", "Struct", "Address", "Condition", "Throwing"],
            actual
        );
        Assert.Equal(actual.Except(["Struct"]), expected.Except(["Struct"]));

        static string[] Collected(Outcome outcome) =>
            outcome.Succeeded().Output.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    // A patching library replaces a method's code, which has an effect only if calls still go to that method.
    [Fact]
    public void With_plain_probes_a_call_goes_to_the_original_method()
    {
        var source = """
            Console.Write(Clock.Greeting());
            static class Clock
            {
                public static int Hour() => 9;
                public static string Greeting() { var hour = Hour(); return hour < 12 ? "morning" : "evening"; }
            }
            """;
        var plain = (TestProgram.FromText(scratch, source) with { Symbols = null }).CompileTo(scratch["plain"]);
        Command.Run("instrument", plain, "--plain", "--out", scratch["counted"]).Succeeded();
        Change(scratch["counted/App.dll"], module =>
        {
            var hour = module.GetType("Clock").Methods.Single(method => method.Name == "Hour");
            hour.Body = new MethodBody(hour);
            hour.Body.GetILProcessor().Emit(OpCodes.Ldc_I4, 20);
            hour.Body.GetILProcessor().Emit(OpCodes.Ret);
        });

        Assert.Equal("evening", TestProgram.Record(scratch["counted/App.dll"]).Outcome.Output);
    }

    [Fact]
    public void An_assembly_whose_literals_leave_no_room_is_counted_and_gains_only_generated_types()
    {
        // A literal takes two bytes for each character, so this one leaves 4,000 of the 2^24 bytes.
        const int Length = (1 << 23) - 2000;
        var source = """
            using System.Runtime.CompilerServices;
            var own = typeof(Texts).Assembly.GetTypes().Where(type => !type.IsDefined(typeof(CompilerGeneratedAttribute), false));
            Console.Write($"{Texts.Long().Length} {Texts.Last()} {own.Single()} {typeof(Texts).Assembly.GetTypes().Any(type => type.IsVisible)}");
            static class Texts { public static string Long() => "to be replaced"; public static string Last() => "last"; }
            """;
        var plain = (TestProgram.FromText(scratch, source) with { Symbols = null }).CompileTo(scratch["plain"]);
        Change(plain, module =>
            module.GetType("Texts").Methods[0].Body.Instructions[0].Operand = new string('x', Length)
        );
        Command.Run("instrument", plain, "--out", scratch["counted"]).Succeeded();

        // Without its file, the recorder too must come from the assembly's data.
        File.Delete(scratch[$"counted/{RecorderFile.Net10.Name}"]);
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);

        Assert.Equal($"{Length} last Texts False", outcome.Succeeded().Output);
        Assert.Equal(1, profile.Calls("Texts::Long("));
    }

    public void Dispose() => scratch.Dispose();

    private static void Change(string assembly, Action<ModuleDefinition> change)
    {
        using var module = ModuleDefinition.ReadModule(assembly, new ReaderParameters { ReadWrite = true });
        change(module);
        module.Write();
    }
}

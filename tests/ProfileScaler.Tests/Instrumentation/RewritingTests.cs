using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class RewritingTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_tail_call_still_uses_no_stack(bool sharesItsReturn)
    {
        var program = TestProgram.FromText(
            scratch,
            """
            Console.Write(Deep.Even(10_000_000));
            static class Deep { public static int Even(int n) => 0; public static int Odd(int n) => 0; }
            """
        );
        var assembly = (program with { Symbols = null }).CompileTo(scratch["plain"]);
        using (var module = ModuleDefinition.ReadModule(assembly, new ReaderParameters { ReadWrite = true }))
        {
            var methods = module.GetType("Deep").Methods;
            EmitCountdown(methods[0], next: methods[1], sharesItsReturn);
            EmitCountdown(methods[1], next: methods[0], sharesItsReturn);
            module.Write();
        }

        var (outcome, profile) = Record(assembly);

        Assert.Equal(
            ("42", 5_000_001, 5_000_000),
            (outcome.Succeeded().Output, profile.Calls("::Even("), profile.Calls("::Odd("))
        );
    }

    [Fact]
    public void Methods_with_no_body_are_passed_over()
    {
        var (outcome, profile) = Record(
            TestProgram
                .FromText(
                    scratch,
                    """
                    using System.Runtime.CompilerServices;
                    Console.Write(Native.Read(new Version(7, 0)));
                    delegate void Callback();
                    interface IShape { int Area(); }
                    abstract class Native
                    {
                        public abstract void Abstract();
                        [System.Runtime.InteropServices.DllImport("absent")] public static extern void Imported();
                        [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Major")] public static extern int Major(Version version);
                        public static int Read(Version version) => Major(version);
                    }
                    class NeverLoaded { public extern void Nowhere(); }
                    """
                )
                .CompileTo(scratch["plain"])
        );

        Assert.Equal(("7", 1), (outcome.Succeeded().Output, profile.Calls("::Read(")));
        Assert.Equal(
            ["Program.Main", "Native.Read"],
            profile.Assemblies.Single().Map.Methods.Where(method => method.Length() > 0).Select(method => method.Name)
        );
    }

    [Fact]
    public void A_missing_reference_is_no_obstacle_even_with_constants_of_its_enums()
    {
        var library = TestProgram.FromText(
            scratch,
            """
            public enum Mode : byte { Fast = 200 }
            public class Plugin { public enum Wide : long { Far = 1L << 40 } public virtual void Run() { } }
            public class TagAttribute(Mode mode) : Attribute;
            """,
            "Optional"
        );
        var optional = (library with { IsLibrary = true }).CompileTo(scratch["optional"]);
        var program = TestProgram.FromText(
            scratch,
            """
            Console.Write(args.Length == 0 ? "without" : Type.GetType("Uses").GetMethod("Describe").Invoke(null, null));
            class Uses : Plugin
            {
                const Mode Default = Mode.Fast;
                [Tag(Mode.Fast)] public static void Tagged(Wide wide = Wide.Far, Mode? mode = Mode.Fast) { }
                public override void Run() { const Mode local = Mode.Fast; Console.Write(local); }
                public static string Describe()
                {
                    var method = typeof(Uses).GetMethod("Tagged");
                    var field = typeof(Uses).GetField("Default", System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Static);
                    return $"{field.GetRawConstantValue()} {method.GetParameters()[0].RawDefaultValue} {method.CustomAttributes.Single().ConstructorArguments[0].Value}";
                }
            }
            """
        );

        var (outcome, profile) = Record((program with { References = [optional] }).CompileTo(scratch["plain"]));
        File.Copy(optional, scratch["counted/Optional.dll"]);

        Assert.Equal("without", outcome.Succeeded().Output);
        Assert.False(profile.Assemblies.Single().Map.LengthsEstimated);
        Assert.Equal("200 1099511627776 200", Outcome.OfDotnet(scratch["counted/App.dll"], "with").Succeeded().Output);
    }

    [Fact]
    public void The_input_is_left_as_it_was_and_its_other_files_are_copied()
    {
        TestProgram
            .FromText(
                scratch,
                """Console.Write(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "data", "text")));"""
            )
            .CompileTo(scratch["plain"]);
        scratch.Write("plain/data/text", "copied");
        var before = FolderContent.Of(scratch["plain"]);

        var (outcome, _) = Record(scratch["plain"]);

        Assert.Equal("copied", outcome.Output);
        Assert.Equal(before, FolderContent.Of(scratch["plain"]));
    }

    [Fact]
    public void An_earlier_output_is_replaced_by_the_new_build()
    {
        Record(TestProgram.FromText(scratch, "Console.Write(1);").CompileTo(scratch["plain"]));

        var (outcome, profile) = Record(TestProgram.FromText(scratch, "Console.Write(2);").CompileTo(scratch["plain"]));

        Assert.Equal(("2", 1), (outcome.Output, profile.Calls("<Main>$")));
    }

    public void Dispose() => scratch.Dispose();

    // n == 0 ? 42 : next(n - 1)
    private static void EmitCountdown(MethodDefinition method, MethodDefinition next, bool sharesItsReturn)
    {
        method.Body = new MethodBody(method);
        var il = method.Body.GetILProcessor();
        var (recurse, end) = (il.Create(OpCodes.Ldarg_0), il.Create(OpCodes.Ret));
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Brtrue_S, recurse);
        il.Emit(OpCodes.Ldc_I4, 42);
        il.Append(sharesItsReturn ? il.Create(OpCodes.Br_S, end) : il.Create(OpCodes.Ret));
        il.Append(recurse);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Tail);
        il.Emit(OpCodes.Call, next);
        il.Append(end);
    }

    private (Outcome Outcome, Profile Profile) Record(string input)
    {
        Command.Run("instrument", input, "--out", scratch["counted"]).Succeeded();
        return TestProgram.Record(scratch["counted/App.dll"]);
    }
}

using Microsoft.CodeAnalysis.Emit;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>Changing each method as it is written must come to the same as changing them all beforehand.</summary>
[BuildsPrograms]
public sealed class BodyFeederTests : IDisposable
{
    private const string Source = """
        Console.Write(await Outer.Inner.Later() + Outer.Numbers().Sum(number => number * 2));
        abstract class Outer
        {
            public abstract void Abstract();
            public class Inner { public static async Task<int> Later() { const int One = 1; await Task.Yield(); return One; } }
            public static IEnumerable<int> Numbers() { try { for (var i = 0; i < 3; i++) yield return i; } finally { Console.Write(0); } }
        }
        """;

    private readonly ScratchFolder scratch = new();

    private string Destination => Path.Combine(Directory.CreateDirectory(scratch["written"]).FullName, "App.dll");

    [Theory]
    [InlineData(DebugInformationFormat.PortablePdb)]
    [InlineData(DebugInformationFormat.Embedded)]
    [InlineData(null)]
    public void The_files_are_those_that_Cecil_writes_with_every_body_in_memory(DebugInformationFormat? symbols)
    {
        var assembly = (TestProgram.FromText(scratch, Source) with { Symbols = symbols }).CompileTo(scratch["plain"]);
        using var whole = Load(assembly);
        var methods = whole.Module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
        methods.ToList().ForEach(AddNop);
        whole.Write(Destination, strongNameKey: null);
        var expected = FolderContent.Of(scratch["written"]);
        Directory.Delete(scratch["written"], recursive: true);

        using var fed = Load(assembly);
        fed.Write(Destination, strongNameKey: null, new BodyChange([.. MethodBodies.In(fed.Module)], AddNop));

        Assert.Equal(expected, FolderContent.Of(scratch["written"]));
    }

    [Fact]
    public void A_method_that_is_written_before_its_change_fails_the_write()
    {
        using var loaded = Load(TestProgram.FromText(scratch, Source).CompileTo(scratch["plain"]));
        var backwards = new BodyChange([.. MethodBodies.In(loaded.Module).Reverse()], AddNop);

        var failure = Assert.Throws<InvalidOperationException>(() =>
            loaded.Write(Destination, strongNameKey: null, backwards)
        );

        Assert.Contains("was not written in its turn", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_change_does_not_find_the_stand_in_for_a_missing_enum()
    {
        var library = TestProgram.FromText(scratch, "public enum Mode { Fast }", "Optional") with { IsLibrary = true };
        var program = TestProgram.FromText(scratch, "Console.Write(1); class Uses { const Mode Default = Mode.Fast; }");
        var assembly = (program with { References = [library.CompileTo(scratch["other"])] }).CompileTo(
            scratch["plain"]
        );
        using var loaded = Load(assembly);
        var missing = loaded.Module.GetType("Uses").Fields[0].FieldType;
        var found = new List<TypeDefinition?>();

        var change = new BodyChange([.. MethodBodies.In(loaded.Module)], _ => found.Add(missing.Resolve()));
        loaded.Write(Destination, strongNameKey: null, change);

        Assert.Equal([null], found.Distinct());
    }

    public void Dispose() => scratch.Dispose();

    private static LoadedModule Load(string assembly) =>
        new(assembly, new AssemblyLocator([Path.GetDirectoryName(assembly)!]), readSymbols: true);

    // This moves all the later code, and so all the offsets in the PDB.
    private static void AddNop(MethodDefinition method) =>
        method.Body.Instructions.Insert(1, Instruction.Create(OpCodes.Nop));
}

using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed class SourceSearchTests : IDisposable
{
    // The statement has code on two of its three lines, so a length of 3 means that the source was not used.
    private const string Code =
        "static partial class C\n{\n    static int M(int a) => a\n        // A comment.\n        + 1;\n}\n";

    private readonly ScratchFolder scratch = new();

    [Fact]
    public void The_sources_of_a_deterministic_build_are_found_under_the_source_folder()
    {
        var assembly = CompileDeterministically();

        var (without, with) = (Instrument(assembly), Instrument(assembly, "--source", scratch["source"]));

        Assert.Equal(("/_/App.cs", 3), (without.Documents.Single().Path, without.Length()));
        Assert.Equal((scratch["source/App.cs"], 2), (with.Documents.Single().Path, with.Length()));
    }

    [Fact]
    public void A_file_with_the_same_name_and_other_text_is_passed_over()
    {
        var assembly = CompileDeterministically();
        scratch.Write("checkout/a/App.cs", "\n" + Code);
        var right = scratch.Write("checkout/b/App.cs", Code.Replace("\n", "\r\n", StringComparison.Ordinal));

        Assert.Equal(right, Instrument(assembly, "--source", scratch["checkout"]).Documents.Single().Path);
    }

    [Fact]
    public void A_source_that_was_edited_after_the_build_is_not_used()
    {
        var assembly = (TestProgram.FromText(scratch, Code) with { IsLibrary = true }).CompileTo(scratch["plain"]);
        File.AppendAllText(scratch["source/App.cs"], "// Edited.");

        Assert.Equal(3, Instrument(assembly).Length());
    }

    [Fact]
    public void A_missing_document_costs_only_its_own_precision()
    {
        var generated = scratch.Write("Generated.cs", Code.Replace("M(", "Generated(", StringComparison.Ordinal));
        var assembly = new TestProgram("App", scratch.Write("App.cs", Code), generated) { IsLibrary = true }.CompileTo(
            scratch["plain"]
        );
        File.Delete(generated);

        var map = Instrument(assembly);

        Assert.Equal((2, 3), (map.Method("::M(").Length(), map.Method("::Generated(").Length()));
    }

    public void Dispose() => scratch.Dispose();

    private string CompileDeterministically()
    {
        var paths = new SourceFileResolver(
            [],
            baseDirectory: null,
            [new(scratch["source"] + Path.DirectorySeparatorChar, "/_/")]
        );
        return (
            TestProgram.FromText(scratch, Code) with
            {
                IsLibrary = true,
                Options = options => options.WithSourceReferenceResolver(paths),
            }
        ).CompileTo(scratch["plain"]);
    }

    private AssemblyMap Instrument(string assembly, params string[] options)
    {
        Command.Run(["instrument", assembly, "--out", scratch["counted"], .. options]).Succeeded();
        return MapQueries.MapIn(scratch["counted"]);
    }
}

using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class BadInputTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly string assembly;

    public BadInputTests() =>
        assembly = TestProgram
            .FromText(
                scratch,
                "Shop.Orders.Place(); namespace Shop { static class Orders { public static void Place() { } } }"
            )
            .CompileTo(scratch["plain"]);

    [Fact]
    public void A_native_library_is_refused()
    {
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        File.Copy(Directory.GetFiles(runtime, "*clrjit.*")[0], scratch["Native.dll"]);

        AssertRefused([scratch["Native.dll"]], "Native.dll", "native code");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void A_truncated_assembly_is_refused_alone_or_in_its_folder(double kept)
    {
        var image = File.ReadAllBytes(assembly);
        File.WriteAllBytes(assembly, image[..(int)(kept * image.Length)]);

        AssertRefused([assembly], "App.dll is truncated", "Build or copy it again");
        AssertRefused([scratch["plain"]], "App.dll is truncated");
    }

    [Fact]
    public void An_assembly_with_damaged_metadata_is_refused_or_instrumented_and_never_crashes_the_tool()
    {
        var image = File.ReadAllBytes(assembly);
        var metadata = image.AsSpan().IndexOf("BSJB"u8);
        Assert.All(Enumerable.Range(0, 60), place =>
        {
            byte[] damaged = [.. image];
            damaged.AsSpan(metadata + (11 * place), 4).Fill(0xFF);
            File.WriteAllBytes(scratch["App.dll"], damaged);

            var outcome = Command.Run("instrument", scratch["App.dll"], "--out", scratch[$"counted{place}"]);

            Assert.Equal(Directory.Exists(scratch[$"counted{place}"]) ? 0 : 2, outcome.ExitCode);
        });
    }

    [Theory]
    [InlineData("--include", "Ap", "--include 'Ap' matches nothing", "App")]
    [InlineData("--include", "[App]Shop.Order", "matches nothing", "[assembly]Namespace.Type")]
    [InlineData("--exclude", "Other.*", "--exclude 'Other.*' matches nothing", "App")]
    [InlineData("--exclude", "[App]Other", "matches nothing", "App")]
    [InlineData("--exclude", "*", "nothing to instrument", "--exclude")]
    [InlineData("--demand", "Orders.Place", "matches no instrumented method", "Shop.Orders.Place")]
    [InlineData("--demand", "Shop.Orders.Cancel", "'Shop.Orders.Cancel'", "Namespace.Type.Method")]
    [InlineData("--source", "no-such-folder", "no source folder", "--source")]
    [InlineData("--key", "no-such.snk", "no-such.snk", "")]
    public void An_option_that_matches_nothing_is_refused(string option, string value, string cause, string fix) =>
        AssertRefused([scratch["plain"], option, value], cause, fix);

    [Theory]
    [InlineData("")]
    [InlineData("not a key, though long enough to be read as one")]
    public void A_file_that_is_not_a_key_pair_is_refused(string text) =>
        AssertRefused([assembly, "--key", scratch.Write("bad.snk", text)], "not a strong-name key pair");

    [Fact]
    public void An_input_that_holds_no_program_is_refused()
    {
        AssertRefused([scratch["absent.dll"]], "There is no file or folder");
        AssertRefused([scratch["source"]], "nothing to instrument");
        AssertRefused([scratch["source/App.cs"]], "not a .NET assembly");
    }

    [Fact]
    public void Instrumenting_twice_is_refused()
    {
        Command.Run("instrument", assembly, "--out", scratch["once"]).Succeeded();

        AssertRefused([scratch["once"]], "already instrumented", "original build");
        AssertRefused([scratch["once/App.dll"]], "already instrumented");
    }

    [Fact]
    public void An_assembly_that_the_first_release_instrumented_is_refused() =>
        AssertRefused([Repository.TestData("Formats/v1/Earlier.dll")], "already instrumented");

    [Theory]
    [InlineData("plain", "overlaps the input")]
    [InlineData("plain/counted", "overlaps the input")]
    [InlineData(".", "overlaps the input")]
    [InlineData("source", "not an earlier output")]
    [InlineData("source/App.cs", "not an earlier output")]
    public void An_output_that_would_overwrite_other_files_is_refused(string output, string cause) =>
        AssertRefusedInto(output, [scratch["plain"]], cause);

    [Fact]
    public void A_refusal_leaves_no_folders_on_the_way_to_the_output() =>
        AssertRefusedInto("new/deep/counted", [assembly, "--demand", "Absent"], "--demand");

    [Fact]
    public void A_refusal_leaves_an_earlier_output_as_it_was()
    {
        Command.Run("instrument", assembly, "--out", scratch["counted"]).Succeeded();

        AssertRefused([assembly, "--demand", "Absent"], "--demand");
    }

    public void Dispose() => scratch.Dispose();

    private void AssertRefused(string[] arguments, params string[] parts) =>
        AssertRefusedInto("counted", arguments, parts);

    private void AssertRefusedInto(string output, string[] arguments, params string[] parts)
    {
        var before = FolderContent.Of(scratch.Root);

        Command.Run(["instrument", .. arguments, "--out", scratch[output]]).Refused(parts);

        Assert.Equal(before, FolderContent.Of(scratch.Root));
    }
}

using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;
using ProfileScaler.Tests.Testing;

namespace ProfileScaler.Tests.Source;

/// <summary>The command <c>instrument</c> on testdata/Builds, whose program has a generator and a plug-in.</summary>
[BuildsPrograms]
public sealed class ProjectTests(ProjectTests.BuiltApp app) : IClassFixture<ProjectTests.BuiltApp>, IDisposable
{
    private const string Output = "App/bin/Release/net10.0";

    private readonly ScratchFolder scratch = new();

    [Fact]
    public void A_project_is_counted_as_the_user_built_it_and_is_not_compiled_again()
    {
        var tree = app.Tree;
        var (before, times) = (FolderContent.Of(tree["App/bin"]), tree.AssemblyTimes());

        Instrument(tree["App"]);

        AssertCountsTheUsersProgram(tree);
        Assert.Equal(before, FolderContent.Of(tree["App/bin"]));
        Assert.Equal(times, tree.AssemblyTimes());
    }

    [Theory]
    [InlineData(Output)]
    [InlineData("App/App.csproj", "--no-build")]
    public void Without_a_build_the_same_is_counted_and_the_tree_stays_as_it_was(string input, params string[] options)
    {
        var before = app.Tree.Content();

        Instrument(app.Tree[input], options);

        AssertCountsTheUsersProgram(app.Tree);
        Assert.Equal(before, app.Tree.Content());
    }

    [Fact]
    public void Every_copy_is_counted_and_another_build_in_a_subfolder_is_in_scope_only_if_it_runs()
    {
        const string Program = """
            foreach (var folder in args)
            {
                var path = Path.Combine(AppContext.BaseDirectory, folder, "Part.dll");
                new System.Runtime.Loader.AssemblyLoadContext(folder).LoadFromAssemblyPath(path)
                    .GetType("Part").GetMethods()[0].Invoke(null, null);
            }
            """;
        TestProgram Part(string method) =>
            TestProgram.FromText(
                scratch,
                $"public static class Part {{ public static int {method}() => 1; }}",
                "Part"
            ) with
            {
                IsLibrary = true,
            };
        Part("Old").CompileTo(scratch["plain/publish"]);
        Part("New").CompileTo(scratch["plain/plugins"]);
        Part("New").CompileTo(scratch["plain"]);
        TestProgram.FromText(scratch, Program).CompileTo(scratch["plain"]);

        Instrument(scratch["plain"]);
        var withCopy = TestProgram.Record(scratch["counted/App.dll"], ".", "plugins").Profile;
        var withOld = TestProgram.Record(scratch["counted/App.dll"], "publish").Profile;

        Assert.Equal(2, withCopy.Calls("::New("));
        Assert.Equal(["App", "Part"], withCopy.Assemblies.Select(build => build.Map.Name).Order());
        Assert.Equal((0, 1), (withOld.Calls("::New("), withOld.Calls("::Old(")));
    }

    [Fact]
    public void A_library_is_built_in_place_and_one_of_its_packages_can_be_counted()
    {
        using var tree = new UserTree("Builds");

        Instrument(tree["Checks"], "--include", "[Newtonsoft.Json]Newtonsoft.Json.JsonConvert");

        var caller = TestProgram.FromText(scratch, """Console.Write(Check.Quoted("a") + Check.Quoted("b"));""");
        var program = (caller with { References = [scratch["counted/Checks.dll"]] }).CompileTo(scratch["counted"]);
        File.Delete(scratch["counted/Checks.deps.json"]);
        var (outcome, profile) = TestProgram.Record(program);

        Assert.Equal(("\"a\"\"b\"", 2), (outcome.Output, profile.Calls("JsonConvert::ToString(System.String)")));
        Assert.Equal("Newtonsoft.Json", Assert.Single(profile.Assemblies).Map.Name);
        Assert.Equal(
            ["Checks.deps.json", "Checks.dll", "Checks.pdb"],
            Directory.GetFiles(tree["Checks/bin/Release/net10.0"]).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void A_project_that_does_not_build_is_refused_with_the_error_of_the_compiler()
    {
        using var tree = new UserTree("Builds");
        tree.Write("PlugIn/Logic.cs", "class Logic { int Value => missing; }");

        Command
            .Run("instrument", tree["PlugIn"], "--out", scratch["counted"])
            .Refused("does not build", "Logic.cs(1,28)", "CS0103");

        Assert.Empty(Directory.GetFileSystemEntries(scratch.Root));
    }

    [Fact]
    public void A_project_that_was_never_built_is_refused_under_no_build()
    {
        using var tree = new UserTree("Builds");
        var before = tree.Content();

        Command
            .Run("instrument", tree["PlugIn"], "--out", scratch["counted"], "--no-build")
            .Refused("has not been built in Release");

        Assert.Equal(before, tree.Content());
    }

    public void Dispose() => scratch.Dispose();

    private void Instrument(string input, params string[] options) =>
        Command.Run(["instrument", input, "--out", scratch["counted"], .. options]).Succeeded();

    private void AssertCountsTheUsersProgram(UserTree tree)
    {
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);

        // The generator's own copy of the shared library would say "standard".
        Assert.Equal("hello modern 12", outcome.Output);
        Assert.Equal((1, 2), (profile.Calls("Flavour::Name("), profile.Calls("Extra::Twice(")));
        Assert.Equal(["App", "PlugIn", "Shared"], profile.Assemblies.Select(build => build.Map.Name).Order());
        Assert.Equal(
            File.ReadAllBytes(tree[$"{Output}/Generator.dll"]),
            File.ReadAllBytes(scratch["counted/Generator.dll"])
        );

        // The PDBs have these as /_/App/Program.cs and so on.
        var sources = profile.Assemblies.SelectMany(build => build.Map.Documents).Select(document => document.Path);
        Assert.Superset(
            new HashSet<string> { tree["App/Program.cs"], tree["PlugIn/Extra.cs"], tree["Shared/Flavour.cs"] },
            sources.ToHashSet()
        );
    }

    public sealed class BuiltApp() : BuiltTree("Builds", "App", "--configuration", "Release");
}

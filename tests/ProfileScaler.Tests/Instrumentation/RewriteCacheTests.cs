using System.Reflection;
using System.Security.Cryptography;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Testing;
using ProfileScaler.Testing.Hooking;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>
/// A rewrite with the cache must give just what one without it gives, whatever has changed meanwhile.
/// </summary>
[BuildsPrograms]
public sealed class RewriteCacheTests : IDisposable
{
    // The map names the slot that Write fills, which is in the reference. The comment draws a warning.
    private const string Source = """
        public static class Shop
        {
            // profilescaler: loop at most many
            public static int Order()
            {
                var paid = Pay();
                return paid + Pay();
            }

            public static int Pay() => 1;
        }

        public class Logs : Basis { public override int Write() => 2; }
        """;

    private readonly ScratchFolder scratch = new();
    private InstrumentationOptions options = new("", "");
    private string toolBuild = "first";

    public RewriteCacheTests()
    {
        CompileBasis("public virtual int Write() => 0;");
        CompileShop(Source);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_kept_rewrite_has_the_files_warnings_and_matches_of_a_new_one()
    {
        options = options with { Exclude = ["[Shop]Logs"], Demands = ["Shop.Order", "Shop.Pay"] };
        var expected = Rewrite(RewriteCache.None);
        Assert.Contains(expected, line => line.Contains("The demand method Shop.Order can call Shop.Pay"));
        Assert.Contains(expected, line => line.Contains("Shop.cs"));

        Assert.Equal(expected, Rewrite(NewCache()));
        var entry = Assert.Single(Entries());
        File.SetAttributes(entry, FileAttributes.ReadOnly);
        Assert.Equal(expected, Rewrite(NewCache()));

        // A second rewrite would have put a new file in the entry's place.
        Assert.True(new FileInfo(entry).IsReadOnly);
        File.SetAttributes(entry, FileAttributes.Normal);
    }

    [Theory]
    [InlineData("[Shop]Nothing", "Shop.Order", "'[Shop]Nothing' matches nothing")]
    [InlineData("[Shop]Logs", "Shop.pay", "Did you mean Shop.Pay?")]
    public void An_option_that_matches_nothing_is_refused_again(string exclude, string demand, string message)
    {
        options = options with { Exclude = [exclude], Demands = [demand] };

        Assert.Contains(message, Assert.Throws<BadInputException>(() => Rewrite(NewCache())).Message);
        Assert.Single(Entries());
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Rewrite(NewCache())).Message);
    }

    [Fact]
    public void Each_change_that_alters_a_rewrite_is_seen()
    {
        Action[] changes =
        [
            () => CompileShop(Source.Replace("=> 2", "=> 3")),
            () => CompileBasis(""),
            () => CompileBasis("public virtual int Write() => 0;"),
            () => File.Move(scratch["plain/Basis.dll"], scratch["Basis.dll"]),
            () => File.Move(scratch["Basis.dll"], scratch["plain/Basis.dll"]),
            () => Directory.Move(scratch["source"], scratch["moved"]),
            () => options = options with { SourceFolders = [scratch["moved"]] },
            () =>
                File.Move(
                    scratch["moved/Shop.cs"],
                    Path.Combine(Directory.CreateDirectory(scratch["source"]).FullName, "Shop.cs")
                ),
            () => File.AppendAllText(scratch["source/Shop.cs"], " "),
            () => options = options with { Exclude = ["[Shop]Logs"] },
            () => options = options with { Exclude = [], Include = ["[Shop]Logs"] },
            () => options = options with { Include = [], Demands = ["Shop.Pay"] },
            () => options = options with { Demands = [] },
            () => options = options with { Requests = true },
            () => options = options with { ExcludedPaths = ["/health"] },
            () => options = options with { PlainProbes = true },
            () => options = options with { Recorder = RecorderForm.Linked },
            () => File.Delete(scratch["plain/Shop.pdb"]),
        ];
        var before = Rewrite(NewCache());
        foreach (var (number, change) in changes.Index())
        {
            change();

            var expected = Rewrite(RewriteCache.None);
            Assert.False(before.SequenceEqual(expected), $"Change {number} alters nothing, and so tests nothing.");
            Assert.Equal(expected, Rewrite(NewCache()));
            before = expected;
        }
    }

    [Fact]
    public void Another_build_of_the_tool_or_another_key_has_an_entry_of_its_own()
    {
        Rewrite(NewCache());
        toolBuild = "second";
        Rewrite(NewCache());
        Assert.Equal(2, Entries().Length);

        options = options with { KeyFile = scratch["key.snk"] };
        foreach (var entries in new[] { 3, 4 })
        {
            using var key = new RSACryptoServiceProvider(2048);
            File.WriteAllBytes(scratch["key.snk"], key.ExportCspBlob(includePrivateParameters: true));
            Rewrite(NewCache());
            Assert.Equal(entries, Entries().Length);
        }
    }

    [Fact]
    public void A_rewrite_that_could_not_read_its_PDB_is_not_kept()
    {
        File.WriteAllText(scratch["plain/Shop.pdb"], "BSJB and nothing more");

        Assert.Contains(Rewrite(NewCache()), line => line.Contains("The PDB of Shop.dll cannot be read"));
        Assert.Empty(Entries());
    }

    [Theory]
    [InlineData("plain/Shop.dll")]
    [InlineData("plain/Basis.dll")]
    public void A_rewrite_during_which_a_file_changed_is_not_kept(string path)
    {
        var program = ProgramFolder.OfBuild(scratch["plain"], []);
        var stage = Directory.CreateDirectory(scratch["stage"]).FullName;
        var job = new RewriteJob(new ProgramFile(program, scratch["plain/Shop.dll"]), [], new SourceFinder([]), stage);

        NewCache()
            .Run(job, (locator, _) =>
            {
                locator.Find("Basis");
                File.AppendAllText(scratch[path], "more");
                return new CountedAssembly(RewriteOutcome.Skipped("it is a test"), [], []);
            });

        Assert.Empty(Entries());
    }

    [Fact]
    public void What_hooking_found_is_kept_with_it()
    {
        var program = ProgramFolder.OfBuild(scratch["plain"], []);
        var stage = Directory.CreateDirectory(scratch["stage"]).FullName;
        var job = new RewriteJob(new ProgramFile(program, scratch["plain/Shop.dll"]), [], new SourceFinder([]), stage);
        NewCache().Run(job, (_, _) => new HookedAssembly(HoldsTests: true, ["Retried", "Again"], ["AsyncVoid"]));

        var kept = NewCache().Run(job, (_, _) => HookedAssembly.WithoutTests);

        Assert.True(kept.HoldsTests);
        Assert.Equal(["Retried", "Again"], kept.RetriedMethods);
        Assert.Equal(["AsyncVoid"], kept.AsyncVoidMethods);
    }

    [Fact]
    public void The_build_of_the_tool_takes_in_all_code_that_rewrites()
    {
        var build = ToolBuild.Of(typeof(RecordedSuite).Assembly);

        string[] ours = ["Testing", "Instrumentation", "Source", "Profiles", "Input", "Runtime"];
        var names = ours.Select(name => $"ProfileScaler.{name}")
            .Concat(["Mono.Cecil", "Microsoft.CodeAnalysis.CSharp"]);
        Assert.All(names, name =>
            Assert.Contains($"{name} {Assembly.Load(name).ManifestModule.ModuleVersionId}", build)
        );
    }

    [Fact]
    public void Each_option_is_in_the_key_or_is_known_to_have_no_part_in_a_rewrite()
    {
        // A new option belongs in CountedAssembly.SettingsOf, and in the changes above, unless no rewrite reads it.
        string[] inKey =
        [
            "Include",
            "Exclude",
            "Demands",
            "Requests",
            "ExcludedPaths",
            "KeyFile",
            "PlainProbes",
            "Recorder",
        ];
        string[] choosingFiles = ["Input", "Output", "Configuration", "Framework", "NoBuild", "SourceFolders"];
        string[] others = ["Progress", "NoteIdleExclusion", "EqualityContract"];

        var everyKind = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var names = typeof(InstrumentationOptions).GetProperties(everyKind).Select(option => option.Name);
        Assert.Empty(names.Except([.. inKey, .. choosingFiles, .. others]));
    }

    private void CompileBasis(string member) =>
        Compile(TestProgram.FromText(scratch, $"public class Basis {{ {member} }}", "Basis"));

    private void CompileShop(string source) =>
        Compile(TestProgram.FromText(scratch, source, "Shop") with { References = [scratch["plain/Basis.dll"]] });

    private void Compile(TestProgram program) => (program with { IsLibrary = true }).CompileTo(scratch["plain"]);

    private RewriteCache NewCache() => new(CacheFolder.Open(scratch["cache"], note => Assert.Fail(note)), [toolBuild]);

    private string[] Entries() => Directory.GetFiles(scratch["cache/assemblies"]);

    /// <summary>All that comes of a rewrite: the files' hashes, the map's id and the warnings.</summary>
    private List<string> Rewrite(RewriteCache cache)
    {
        var program = ProgramFolder.OfBuild(scratch["plain"], ["Shop.dll"]);
        var rewriter = new ProgramRewriter(options, [program]) { Cache = cache };
        var assemblies = Instrumenter.RewriteChosen(
            program,
            rewriter,
            "Nothing is chosen.",
            file => scratch[$"counted/{file.RelativePath}"],
            TestContext.Current.CancellationToken
        );
        var files = FolderContent.Of(scratch["counted"]);
        Directory.Delete(scratch["counted"], recursive: true);
        return [.. files, Assert.Single(assemblies).Outcome.Map!.Id, .. ProgramRewriter.Warnings(assemblies)];
    }
}

using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Source;

[BuildsPrograms]
public sealed partial class LoopBoundTests : IDisposable
{
    private const string OverField =
        "const int N = Sizes.N; readonly int[] all = new int[N]; void M() { foreach (var n in all) Console.Write(n); }";

    private readonly ScratchFolder scratch = new();

    public static MatrixTheoryData<OptimizationLevel, bool> BuildsWithAndWithoutSources =>
        new(Enum.GetValues<OptimizationLevel>(), [true, false]);

    [Theory]
    [MemberData(nameof(BuildsWithAndWithoutSources))]
    public void Each_loop_has_the_bound_in_its_comment_and_no_run_exceeds_it(OptimizationLevel build, bool hasSources)
    {
        var text = File.ReadAllText(Repository.TestData("Bounds/Loops.cs"));
        var program = new TestProgram(
            "App",
            scratch.Write("Loops.cs", text),
            scratch.Write("Limits.cs", File.ReadAllText(Repository.TestData("Bounds/Limits.cs")))
        );
        var assembly = (program with { Build = build }).CompileTo(scratch["plain"]);
        Array.ForEach(hasSources ? [] : program.SourcePaths, File.Delete);
        var map = MapQueries.Instrument(new InstrumentationOptions(assembly, scratch["counted"]));
        var comments = text.Split('\n')
            .Select((line, index) => (Line: index + 1, Match: Expectation().Match(line)))
            .Where(entry => entry.Match.Success)
            .ToList();
        var expected = comments
            .Select(entry => (entry.Line, Bound: entry.Match.Groups[hasSources ? 1 : 2].Value))
            .Where(entry => entry.Bound is not ("" or "none"));

        Assert.Equal(
            expected.Select(entry => $"{entry.Line}: {entry.Bound}"),
            Bounded(map).OrderBy(LineOf).Select(segment => $"{LineOf(segment)}: {segment.LoopBound}")
        );
        Assert.Equal(
            hasSources ? comments.Select(entry => entry.Line) : [],
            map.Methods.SelectMany(method => method.Loops).Select(loop => loop.Span.Line).Order()
        );

        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);
        outcome.Succeeded();
        foreach (
            var (method, counts) in profile
                .Assemblies.Single()
                .Methods()
                .Select(entry => (entry.Method, entry.Counts.ToArray()))
        )
        {
            foreach (var (index, header) in method.Segments.Index().Where(entry => entry.Item.LoopBound is not null))
            {
                // The compiler puts the way in before the rest of the loop.
                var entries = counts[
                    method.Segments.Index().First(entry => entry.Item.Edges.Any(edge => edge.Target == index)).Index
                ];
                Assert.InRange(counts[index] - entries, 0, entries * header.LoopBound!.Value);
            }
        }
    }

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void Every_loop_of_the_trip_sample_has_its_exact_bound(OptimizationLevel build)
    {
        var map = (
            new TestProgram("Trip", Directory.GetFiles(Repository.TestData("Trip/Trip.Logic"), "*.cs"))
            {
                IsLibrary = true,
                Build = build,
            }
        ).Map();

        Assert.Equal(10, map.Methods.Sum(method => method.Loops.Length));
        Assert.Equal([4, 4, 4, 4, 4, 4, 4, 6, 8, 9], Bounded(map).Select(segment => segment.LoopBound!.Value).Order());
    }

    [Theory]
    [InlineData(OverField, 8, 8L)]
    [InlineData(OverField, 2, null)]
    [InlineData("void M() { for (short i = 0; i < Sizes.N; i++) Console.Write(i); }", 1, null)]
    [InlineData("void M(int k) { for (short i = 0; i < Sizes.N && k != 2; i++) { } }", 2, null)]
    [InlineData("void M(int k) { for (short i = 0; i < Sizes.N && k != 2; i++) { } }", 8, 8L)]
    public void A_constant_of_another_assembly_counts_only_if_it_is_the_one_compiled(
        string members,
        int deployed,
        long? expected
    )
    {
        string Library(int size, string folder) =>
            (
                TestProgram.FromText(
                    scratch,
                    $"public static class Sizes {{ public const int N = {size}; }}",
                    "Lib"
                ) with
                {
                    IsLibrary = true,
                    Symbols = null,
                }
            ).CompileTo(scratch[folder]);
        var program = TestProgram.FromText(scratch, $"class C {{ {members} }}");
        var assembly = (program with { IsLibrary = true, References = [Library(8, "built")] }).CompileTo(
            scratch["plain"]
        );
        Library(deployed, "plain");

        Assert.Equal(
            expected,
            Bounded(
                    MapQueries.Instrument(
                        new InstrumentationOptions(assembly, scratch["counted"]) { Include = ["App"] }
                    )
                )
                .SingleOrDefault()
                ?.LoopBound
        );
    }

    [Theory]
    [InlineData("partial class C { readonly int[] all = new int[2];", "partial class C { C() { all = new int[9]; } }")]
    [InlineData(
        "using static D; class D { public static readonly int[] all = new int[2]; } partial class C {",
        "partial class C { int[] all = new int[9]; }"
    )]
    public void A_missing_file_that_could_matter_leaves_no_bound(string start, string missing)
    {
        var program = new TestProgram(
            "App",
            scratch.Write("A.cs", start + " void M() { foreach (var n in all) Console.Write(n); } }"),
            scratch.Write("B.cs", missing)
        );
        var assembly = (program with { IsLibrary = true }).CompileTo(scratch["plain"]);
        File.Delete(program.SourcePaths[1]);
        var map = MapQueries.Instrument(new InstrumentationOptions(assembly, scratch["counted"]));

        Assert.Single(map.Method("::M(").Loops);
        Assert.Empty(Bounded(map));
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<Segment> Bounded(AssemblyMap map) =>
        map.Methods.SelectMany(method => method.Segments).Where(segment => segment.LoopBound is not null);

    private static int LineOf(Segment segment) => segment.Position!.Span.Line;

    [GeneratedRegex(@"// bound (\w+)(?: il (\d+))?")]
    private static partial Regex Expectation();
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source.Comments;
using ProfileScaler.Source.Decisions;
using ProfileScaler.Source.Lengths;
using ProfileScaler.Source.Loops;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source;

/// <summary>
/// Adds to a map what its C# files tell: the lengths of segments, loops and their bounds, the conditions of
/// decisions, the limits that comments state, and a hash of each declaration and statement.
/// </summary>
internal static class CSharpSources
{
    /// <summary>Annotates a map, given a file for each of the build's documents, or null where it is missing.</summary>
    public static AssemblyMap Annotate(
        AssemblyMap map,
        IEnumerable<SourceFile?> files,
        BuildRecord build,
        ICollection<string> warnings
    )
    {
        var options = ParseOptionsOf(build);
        var trees = new List<SyntaxTree?>();
        foreach (var file in files)
        {
            trees.Add(Parse(file, options, warnings));
        }

        map = SegmentLengths.Assign(map, (document, spans) => CodeLinesOf(trees[document], spans));

        // Where #line renumbers a file, the PDB's positions do not lead to the right syntax.
        var treesMatchingPdb = trees.ConvertAll(tree => tree is null || tree.RenumbersLines ? null : tree);
        var methods = map.Methods.Select(method => new MethodSource(method, treesMatchingPdb)).ToList();
        var semantics = new Lazy<Semantics>(() => new Semantics(trees, options, build));
        var prover = new Lazy<LoopProver>(() => new LoopProver(semantics.Value));
        foreach (var method in methods)
        {
            SourceLoops.Assign(method, prover);
            Conditions.Assign(method);
            BranchWords.Assign(method);
        }

        // A comment's bound is put on a loop that was listed above.
        LimitComments.Apply(trees.OfType<SyntaxTree>(), methods, warnings);

        // This comes last, because it replaces the statements by which the other analyses know their sites.
        methods.ForEach(StatementTokens.Assign);

        return map with
        {
            Methods = [.. methods.Select(method => method.ToMap())],
            Documents =
            [
                .. map.Documents.Zip(treesMatchingPdb, (document, tree) => WithMembers(document, tree, semantics)),
            ],
        };
    }

    /// <summary>The real build's language version and defined symbols, as far as the PDB records them.</summary>
    private static CSharpParseOptions ParseOptionsOf(BuildRecord build)
    {
        var statedVersion = build.CompilerOptions.GetValueOrDefault("language-version", "preview");
        if (!LanguageVersionFacts.TryParse(statedVersion, out var version))
        {
            version = LanguageVersion.Preview;
        }

        return new CSharpParseOptions(version, DocumentationMode.None, preprocessorSymbols: build.Defines);
    }

    /// <summary>Null if the file is missing, is not C#, or nests too deep.</summary>
    private static SyntaxTree? Parse(SourceFile? file, CSharpParseOptions options, ICollection<string> warnings)
    {
        if (file is null || !file.IsCSharp)
        {
            return null;
        }

        var tree = CSharpSyntaxTree.ParseText(file.Text, options, file.Path);
        return SourceNesting.WithinLimit(tree, warnings);
    }

    private static Dictionary<SourceSpan, CodeLines> CodeLinesOf(
        SyntaxTree? tree,
        IReadOnlyCollection<SourceSpan> statements
    ) => tree is null ? CodeLines.FromPositions(statements) : TokenLines.Of(tree, statements);

    private static SourceDocument WithMembers(SourceDocument document, SyntaxTree? tree, Lazy<Semantics> semantics) =>
        tree is null ? document : document with { Members = SourceMembers.In(tree, semantics) };
}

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

/// <summary>Adds to a map the lengths, loops, conditions and marks that its C# files give.</summary>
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
        var version = LanguageVersionFacts.TryParse(
            build.CompilerOptions.GetValueOrDefault("language-version", "preview"),
            out var stated
        )
            ? stated
            : LanguageVersion.Preview;
        var options = new CSharpParseOptions(version, DocumentationMode.None, preprocessorSymbols: build.Defines);
        List<SyntaxTree?> trees =
        [
            .. files.Select(file =>
                file is { IsCSharp: true }
                    ? SourceNesting.WithinLimit(CSharpSyntaxTree.ParseText(file.Text, options, file.Path), warnings)
                    : null
            ),
        ];
        map = SegmentLengths.Assign(map, (document, spans) =>
            trees[document] is { } tree ? TokenLines.Of(tree, spans) : CodeLines.FromPositions(spans)
        );

        var placeable = trees.ConvertAll(tree => tree is null || tree.RenumbersLines ? null : tree);
        var methods = map.Methods.Select(method => new MethodSource(method, placeable)).ToList();
        var prover = new Lazy<LoopProver>(() => new LoopProver(new Semantics(trees, options, build)));
        foreach (var method in methods)
        {
            SourceLoops.Assign(method, prover);
            Conditions.Assign(method);
        }

        LimitComments.Apply(trees.OfType<SyntaxTree>(), methods, warnings);
        return map with
        {
            Methods = [.. methods.Select(method => method.ToMap())],
            Documents =
            [
                .. map.Documents.Zip(placeable, (document, tree) =>
                    tree is null ? document : document with { Members = SourceMembers.In(tree) }
                ),
            ],
        };
    }
}

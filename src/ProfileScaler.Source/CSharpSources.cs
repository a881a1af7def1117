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
internal sealed class CSharpSources
{
    private readonly BuildRecord build;
    private readonly List<string> parsingWarnings = [];

    /// <summary>The syntax of each of the build's files by the path in the PDB, or null where there is none.</summary>
    private readonly OrderedDictionary<string, SyntaxTree?> treesByPath = [];

    private readonly OrderedDictionary<SyntaxTree, Lazy<ImmutableArray<SourceMember>>> membersByTree = [];
    private readonly Lazy<CSharpCompilation> compilation;

    /// <summary>Parses the build's files, which are given by the path in the PDB, and are null if missing.</summary>
    public CSharpSources(OrderedDictionary<string, SourceFile?> files, BuildRecord build)
    {
        this.build = build;
        var options = ParseOptionsOf(build);
        foreach (var (path, file) in files)
        {
            treesByPath[path] = Parse(file, options, parsingWarnings);
        }

        compilation = new(() => SecondCompilation.Of(Trees, options, build.References));
        var constants = new Lazy<NamedConstants>(() => new NamedConstants(compilation.Value));

        // Where #line renumbers a file, the PDB's positions do not lead to the right syntax.
        foreach (var tree in Trees.Where(tree => !tree.RenumbersLines))
        {
            membersByTree[tree] = new(() => SourceMembers.In(tree, constants.Value));
        }
    }

    private IEnumerable<SyntaxTree> Trees => treesByPath.Values.OfType<SyntaxTree>();

    /// <summary>
    /// Hashes the declarations that <see cref="Annotate"/> may ask for, and can run beside it. It starts at the last
    /// file, so that the two do not wait for each other at every one.
    /// </summary>
    public void WorkAhead(CancellationToken stop)
    {
        foreach (var members in membersByTree.Values.Reverse().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            _ = members.Value;
        }
    }

    /// <summary>Annotates a map whose documents still have the paths that the PDB gives.</summary>
    public AssemblyMap Annotate(AssemblyMap map, ICollection<string> warnings)
    {
        parsingWarnings.ForEach(warnings.Add);
        var trees = map.Documents.Select(document => treesByPath.GetValueOrDefault(document.Path)).ToList();
        map = SegmentLengths.Assign(map, (document, spans) => CodeLinesOf(trees[document], spans));

        var treesMatchingPdb = trees.ConvertAll(tree =>
            tree is not null && membersByTree.ContainsKey(tree) ? tree : null
        );
        var methods = Batches.ForEachMethod(map.Methods, method => WithDecisions(method, treesMatchingPdb)).ToList();
        var methodsWithSource = methods.FindAll(method => method.Sites.Count > 0);

        var prover = new Lazy<LoopProver>(() => new LoopProver(new Semantics(compilation.Value, treesByPath, build)));
        methodsWithSource.ForEach(method => SourceLoops.Assign(method, prover));

        // A comment's bound is put on a loop that was listed above.
        LimitComments.Apply(Trees, methods, warnings);

        // This comes last, because it replaces the statements by which the other analyses know their sites.
        return map with
        {
            Methods = [.. Batches.ForEachMethod(methods, WithTokens)],
            Documents = [.. map.Documents.Zip(treesMatchingPdb, WithMembers)],
        };
    }

    private static MethodSource WithDecisions(MethodMap map, List<SyntaxTree?> trees)
    {
        var method = new MethodSource(map, trees);
        if (method.Sites.Count > 0)
        {
            Conditions.Assign(method);
            BranchWords.Assign(method);
        }

        return method;
    }

    private static MethodMap WithTokens(MethodSource method)
    {
        StatementTokens.Assign(method);
        return method.ToMap();
    }

    /// <summary>The real build's language version and defined symbols, as far as the PDB records them.</summary>
    private static CSharpParseOptions ParseOptionsOf(BuildRecord build)
    {
        var statedVersion = build.CompilerOptions.GetValueOrDefault("language-version", "preview");
        if (!LanguageVersionFacts.TryParse(statedVersion, out var version))
        {
            version = LanguageVersion.Preview;
        }

        // The analysis of null states gives only warnings, and would have a whole method bound for any one name in it.
        var options = new CSharpParseOptions(version, DocumentationMode.None, preprocessorSymbols: build.Defines);
        return options.WithFeatures([new("run-nullable-analysis", "never")]);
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

    private SourceDocument WithMembers(SourceDocument document, SyntaxTree? tree) =>
        tree is null ? document : document with { Members = membersByTree[tree].Value };
}

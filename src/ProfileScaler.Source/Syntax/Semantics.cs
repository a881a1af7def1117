using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace ProfileScaler.Source.Syntax;

/// <summary>Tells from a second compilation what the names and expressions in an assembly's sources mean.</summary>
/// <remarks>
/// This compilation may lack files or references that the real build had, and a name could then resolve to the wrong
/// thing. A proof must not rest on that. So the sources are compared with what the built assembly declares, and
/// <see cref="Bind"/> and <see cref="DeclarationsOf"/> give null where a missing part could change their answer.
/// </remarks>
internal sealed class Semantics
{
    /// <summary>How the paths end of the files that the SDK generates and that declare no type.</summary>
    private static readonly string[] FilesWithoutTypes =
    [
        "GlobalUsings.g.cs",
        ".AssemblyInfo.cs",
        ".AssemblyAttributes.cs",
    ];

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly OrderedDictionary<string, SyntaxTree?> treesByPath;
    private readonly BuildRecord build;
    private readonly CSharpCompilation compilation;

    /// <summary>The names of the types and members that the assembly declares and the sources at hand do not.</summary>
    private readonly HashSet<string> namesMissingFromSources;

    /// <summary>Whether a file is missing that could declare a type, or a part of one.</summary>
    private readonly bool lacksFiles;

    /// <param name="compilation">The second compilation.</param>
    /// <param name="treesByPath">The syntax of each of the build's documents, or null where there is none.</param>
    /// <param name="build">What is known of the real build.</param>
    public Semantics(
        CSharpCompilation compilation,
        OrderedDictionary<string, SyntaxTree?> treesByPath,
        BuildRecord build
    )
    {
        this.compilation = compilation;
        this.treesByPath = treesByPath;
        this.build = build;
        namesMissingFromSources = [.. build.Types.SelectMany(type => MissingNamesOf(type.Name, type.Members))];

        var missingFiles = build.Documents.Where(file => treesByPath[file.Document.Path] is null);
        lacksFiles = missingFiles.Any(MayDeclareTypes);

        var knowsDefines = build.CompilerOptions.Count > 0;
        KnowsActiveCode = knowsDefines || !compilation.SyntaxTrees.Any(HasIfDirective);
    }

    /// <summary>False if the sources use <c>#if</c>, and the PDB does not say what was defined.</summary>
    public bool KnowsActiveCode { get; }

    /// <summary>Roslyn's semantic model of the file that a node is in.</summary>
    public SemanticModel ModelOf(SyntaxNode node)
    {
        if (!models.TryGetValue(node.SyntaxTree, out var model))
        {
            model = compilation.GetSemanticModel(node.SyntaxTree);
            models[node.SyntaxTree] = model;
        }

        return model;
    }

    /// <summary>What a node names in this compilation, or null if it does not resolve.</summary>
    public ISymbol? SymbolOf(SyntaxNode node) => ModelOf(node).GetSymbolInfo(node).Symbol;

    /// <summary>
    /// What an expression does, including the implicit conversions that are applied to its result. Null if a name in
    /// it may have meant something else in the real build.
    /// </summary>
    public IOperation? Bind(ExpressionSyntax expression)
    {
        // Roslyn has no operation for parentheses.
        while (expression is ParenthesizedExpressionSyntax parenthesized)
        {
            expression = parenthesized.Expression;
        }

        var operation = ModelOf(expression).GetOperation(expression);
        if (operation is null || !NamesAreCertain(expression))
        {
            return null;
        }

        while (operation.Parent is IConversionOperation { IsImplicit: true } conversion)
        {
            operation = conversion;
        }

        return operation;
    }

    /// <summary>Whether no missing file or assembly could give a name in this code another meaning.</summary>
    public bool NamesAreCertain(SyntaxNode code)
    {
        var names = code.DescendantNodesAndSelf().OfType<SimpleNameSyntax>();
        if (names.Any(name => namesMissingFromSources.Contains(name.Identifier.ValueText)))
        {
            return false;
        }

        // A base class that does not resolve could have a member of any name.
        var enclosingTypes = code.Ancestors().OfType<TypeDeclarationSyntax>();
        return !enclosingTypes.Any(HasUnresolvedBase);
    }

    /// <summary>All the declarations of a type, or null if one may be missing from the sources.</summary>
    public List<SyntaxNode>? DeclarationsOf(INamedTypeSymbol type)
    {
        var declarations = type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).ToList();
        if (declarations.Count == 0)
        {
            return null;
        }

        var mayLackPart = lacksFiles && declarations.Exists(IsPartial);
        return mayLackPart ? null : declarations;
    }

    /// <summary>The compiled statements that hold an expression and load integers.</summary>
    public List<CompiledStatement> CompiledAround(SyntaxNode expression)
    {
        var position = expression.Position;
        var path = treesByPath.First(entry => entry.Value == expression.SyntaxTree).Key;
        var statements = build.StatementsWithConstants(path);
        return [.. statements.Where(statement => statement.Span.Contains(position))];
    }

    private static bool MayDeclareTypes(BuildDocument file) =>
        !FilesWithoutTypes.Any(ending => file.Document.Path.EndsWith(ending, StringComparison.Ordinal));

    private static bool HasIfDirective(SyntaxTree tree) =>
        tree.GetRoot().ContainsDirective(SyntaxKind.IfDirectiveTrivia);

    private static bool IsPartial(SyntaxNode declaration) =>
        declaration is TypeDeclarationSyntax type && type.Modifiers.Any(SyntaxKind.PartialKeyword);

    private bool HasUnresolvedBase(TypeDeclarationSyntax declaration)
    {
        var declared = ModelOf(declaration).GetDeclaredSymbol(declaration);
        for (var type = declared; type is not null; type = type.BaseType)
        {
            if (type.TypeKind == TypeKind.Error)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Of the names of a compiled type and its members, those that the sources do not declare.</summary>
    private IEnumerable<string> MissingNamesOf(string metadataName, IEnumerable<string> members)
    {
        var type = compilation.Assembly.GetTypeByMetadataName(metadataName);
        if (type is not null)
        {
            return members.Where(member => type.GetMembers(member).IsEmpty);
        }

        // The type that metadata calls "Namespace.Outer+Inner`1" is "Inner" in source.
        var nameWithArity = metadataName.Split('.', '+')[^1];
        var name = nameWithArity.Split('`')[0];
        return members.Append(name);
    }
}

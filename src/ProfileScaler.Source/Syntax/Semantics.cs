using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace ProfileScaler.Source.Syntax;

/// <summary>The meaning of an assembly's sources, compiled again, and where it may differ from what the real build saw.</summary>
internal sealed class Semantics
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; "
        + "global using System.Net.Http; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[] FilesWithoutTypes =
    [
        "GlobalUsings.g.cs",
        ".AssemblyInfo.cs",
        ".AssemblyAttributes.cs",
    ];

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly List<SyntaxTree?> trees;
    private readonly BuildRecord build;
    private readonly CSharpCompilation compilation;
    private readonly HashSet<string> unseenNames;
    private readonly bool lacksFiles;

    public Semantics(List<SyntaxTree?> trees, CSharpParseOptions parsing, BuildRecord build)
    {
        (this.trees, this.build) = (trees, build);
        compilation = CSharpCompilation.Create(
            "Sources",
            trees.OfType<SyntaxTree>().Append(CSharpSyntaxTree.ParseText(ImplicitUsings, parsing)),
            ReferenceLoader.Load(build.References),
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, allowUnsafe: true)
        );
        unseenNames = [.. build.Types.SelectMany(type => Unseen(type.Name, type.Members))];
        var missing = build.Documents.Where((_, index) => trees[index] is null);
        lacksFiles = missing.Any(entry =>
            !FilesWithoutTypes.Any(name => entry.Document.Path.EndsWith(name, StringComparison.Ordinal))
        );
        KnowsActiveCode =
            build.CompilerOptions.Count > 0
            || !trees.Exists(tree => tree?.GetRoot().ContainsDirective(SyntaxKind.IfDirectiveTrivia) == true);
    }

    /// <summary>False if the sources use <c>#if</c>, and the PDB does not say what was defined.</summary>
    public bool KnowsActiveCode { get; }

    public SemanticModel ModelOf(SyntaxNode node) =>
        models.TryGetValue(node.SyntaxTree, out var model)
            ? model
            : models[node.SyntaxTree] = compilation.GetSemanticModel(node.SyntaxTree);

    public ISymbol? SymbolOf(SyntaxNode node) => ModelOf(node).GetSymbolInfo(node).Symbol;

    /// <summary>An expression with the conversions that its place adds, or null if a name in it may have meant something else.</summary>
    public IOperation? Bind(ExpressionSyntax? expression)
    {
        while (expression is ParenthesizedExpressionSyntax parenthesized)
        {
            expression = parenthesized.Expression;
        }

        var operation = expression is null ? null : ModelOf(expression).GetOperation(expression);
        while (operation?.Parent is IConversionOperation { IsImplicit: true } conversion)
        {
            operation = conversion;
        }

        return operation is not null && IsCertain(expression!) ? operation : null;
    }

    /// <summary>Whether no missing file or assembly could give a name in it another meaning.</summary>
    public bool IsCertain(SyntaxNode code) =>
        !code.DescendantNodesAndSelf()
            .OfType<SimpleNameSyntax>()
            .Any(name => unseenNames.Contains(name.Identifier.ValueText))
        && !code.Ancestors()
            .OfType<TypeDeclarationSyntax>()
            .Any(type => HasUnknownBase(ModelOf(type).GetDeclaredSymbol(type)));

    /// <summary>All the declarations of a type, or null if one may be missing.</summary>
    public List<SyntaxNode>? PartsOf(INamedTypeSymbol type)
    {
        var parts = type.DeclaringSyntaxReferences.Select(part => part.GetSyntax()).ToList();
        return
            parts.Count == 0
            || (
                lacksFiles
                && parts.Exists(part =>
                    part is TypeDeclarationSyntax declared && declared.Modifiers.Any(SyntaxKind.PartialKeyword)
                )
            )
            ? null
            : parts;
    }

    /// <summary>Whether the compiled code holds this value where the source has this expression.</summary>
    public bool WasCompiledAs(SyntaxNode expression, long value) =>
        build.LoadsConstant(trees.IndexOf(expression.SyntaxTree), expression.Position.Line, value);

    private static bool HasUnknownBase(INamedTypeSymbol? type) =>
        type is not null && (type.TypeKind == TypeKind.Error || HasUnknownBase(type.BaseType));

    // What the assembly declares and the sources at hand do not.
    private IEnumerable<string> Unseen(string typeName, IEnumerable<string> members) =>
        compilation.Assembly.GetTypeByMetadataName(typeName) is { } type
            ? members.Where(member => type.GetMembers(member).IsEmpty)
            : members.Append(typeName.Split('.', '+')[^1].Split('`')[0]);
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Finds what may change a variable. It goes by syntax, so that code which does not compile here hides nothing.</summary>
internal sealed class Writes(Semantics semantics)
{
    private readonly Dictionary<SyntaxNode, ILookup<string, IdentifierNameSyntax>> names = [];
    private readonly Dictionary<ISymbol, List<ExpressionSyntax>?> known = new(SymbolEqualityComparer.Default);

    /// <summary>The assignments, increments and decrements of a local, or null if a reference to it may be taken.</summary>
    public List<ExpressionSyntax>? To(ILocalSymbol local) =>
        local is { RefKind: RefKind.None, DeclaringSyntaxReferences: [var declaration] }
            ? To(
                local,
                local.Type,
                [
                    declaration
                        .GetSyntax()
                        .Ancestors()
                        .First(outer =>
                            outer is (MemberDeclarationSyntax and not GlobalStatementSyntax) or CompilationUnitSyntax
                        ),
                ]
            )
            : null;

    /// <summary>The same for a member that only its own type can assign.</summary>
    public List<ExpressionSyntax>? To(ISymbol member, ITypeSymbol type) =>
        semantics.PartsOf(member.ContainingType) is { } parts ? To(member, type, parts) : null;

    private List<ExpressionSyntax>? To(ISymbol variable, ITypeSymbol type, List<SyntaxNode> scopes)
    {
        if (!known.TryGetValue(variable, out var writes))
        {
            var uses = scopes
                .SelectMany(scope => NamesIn(scope)[variable.Name])
                .Where(name =>
                    semantics.SymbolOf(name) is not { } meant
                    || SymbolEqualityComparer.Default.Equals(meant.OriginalDefinition, variable)
                )
                .Select(Whole)
                .ToList();
            known[variable] = writes = uses.Exists(use => IsReferenced(use, type))
                ? null
                : [.. uses.Select(WriteOf).OfType<ExpressionSyntax>()];
        }

        return writes;
    }

    private ILookup<string, IdentifierNameSyntax> NamesIn(SyntaxNode scope) =>
        names.TryGetValue(scope, out var found)
            ? found
            : names[scope] = scope
                .DescendantNodes()
                .OfType<IdentifierNameSyntax>()
                .ToLookup(name => name.Identifier.ValueText);

    // The largest expression that still stands for the variable itself.
    private static ExpressionSyntax Whole(ExpressionSyntax use) =>
        use.Parent switch
        {
            ParenthesizedExpressionSyntax or CheckedExpressionSyntax or MemberBindingExpressionSyntax => Whole(
                (ExpressionSyntax)use.Parent
            ),
            PostfixUnaryExpressionSyntax outer when outer.IsKind(SyntaxKind.SuppressNullableWarningExpression) => Whole(
                outer
            ),
            MemberAccessExpressionSyntax access when access.Name == use => Whole(access),
            _ => use,
        };

    private static ExpressionSyntax? WriteOf(ExpressionSyntax use) =>
        use.Parent switch
        {
            AssignmentExpressionSyntax assignment when assignment.Left == use => assignment,
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => WriteOf(Whole(tuple)),
            ExpressionSyntax change
                when change.Kind()
                    is SyntaxKind.PreIncrementExpression
                        or SyntaxKind.PostIncrementExpression
                        or SyntaxKind.PreDecrementExpression
                        or SyntaxKind.PostDecrementExpression => change,
            _ => null,
        };

    private bool IsReferenced(ExpressionSyntax use, ITypeSymbol type) =>
        use.Parent switch
        {
            RefExpressionSyntax or MakeRefExpressionSyntax => true,
            PrefixUnaryExpressionSyntax address => address.IsKind(SyntaxKind.AddressOfExpression),
            ArgumentSyntax argument when !argument.RefKindKeyword.IsKind(SyntaxKind.None) => true,
            ArgumentSyntax { Parent: ArgumentListSyntax } argument => MayPassByReference(argument),
            MemberAccessExpressionSyntax access when type.IsValueType => MayTakeReceiverByReference(
                semantics.SymbolOf(access)
            ),
            _ => false,
        };

    // An 'in' or 'ref readonly' parameter needs no keyword at the call.
    private bool MayPassByReference(ArgumentSyntax argument) =>
        semantics.ModelOf(argument).GetOperation(argument) is IArgumentOperation passed
            ? passed.Parameter?.RefKind != RefKind.None
            : semantics.SymbolOf(argument.Parent!.Parent!) is not IMethodSymbol callee
                || callee.Parameters.Any(parameter => parameter.RefKind != RefKind.None);

    private static bool MayTakeReceiverByReference(ISymbol? member) =>
        member switch
        {
            null => true,
            IMethodSymbol { ReducedFrom: { } extension } => extension.Parameters[0].RefKind != RefKind.None,
            _ => member.ContainingType?.ExtensionParameter is { RefKind: not RefKind.None },
        };
}

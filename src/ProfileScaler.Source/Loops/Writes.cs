using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Finds the writes to a variable: its assignments, increments and decrements.</summary>
/// <remarks>
/// A missed write could make a bound too low, so the search errs towards too many. It looks at every identifier that
/// is spelt as the variable is, and passes over only those known to mean something else. Code that does not compile
/// here therefore hides nothing. If a reference to the variable may be taken, it could be written anywhere, and the
/// answer is null. The initialiser in a declaration does not count as a write.
/// </remarks>
internal sealed class Writes(Semantics semantics)
{
    private readonly Dictionary<SyntaxNode, ILookup<string, IdentifierNameSyntax>> identifiersByScope = [];
    private readonly Dictionary<ISymbol, List<ExpressionSyntax>?> writesByVariable = new(
        SymbolEqualityComparer.Default
    );

    /// <summary>All the writes to a local, or null if it may also change through a reference.</summary>
    public List<ExpressionSyntax>? ToLocal(ILocalSymbol local)
    {
        if (local.RefKind != RefKind.None || local.DeclaringSyntaxReferences is not [var declaration])
        {
            return null;
        }

        var scope = declaration.GetSyntax().Ancestors().First(IsMemberOrFile);
        return FindOrRecall(local, local.Type, [scope]);
    }

    /// <summary>
    /// All the writes to a member that only its own type can assign. Null if it may also change through a reference,
    /// or if a part of that type may be missing from the sources.
    /// </summary>
    public List<ExpressionSyntax>? ToReadOnlyMember(ISymbol member, ITypeSymbol memberType)
    {
        var scopes = semantics.DeclarationsOf(member.ContainingType);
        return scopes is null ? null : FindOrRecall(member, memberType, scopes);
    }

    /// <summary>Roslyn calls each top-level statement a member, but its locals are seen in the whole file.</summary>
    private static bool IsMemberOrFile(SyntaxNode node) =>
        node is (MemberDeclarationSyntax and not GlobalStatementSyntax) or CompilationUnitSyntax;

    private List<ExpressionSyntax>? FindOrRecall(ISymbol variable, ITypeSymbol type, List<SyntaxNode> scopes)
    {
        if (!writesByVariable.TryGetValue(variable, out var writes))
        {
            writes = Find(variable, type, scopes);
            writesByVariable[variable] = writes;
        }

        return writes;
    }

    private List<ExpressionSyntax>? Find(ISymbol variable, ITypeSymbol type, List<SyntaxNode> scopes)
    {
        var writes = new List<ExpressionSyntax>();
        var speltAlike = scopes.SelectMany(scope => IdentifiersIn(scope)[variable.Name]);
        foreach (var identifier in speltAlike)
        {
            if (!MayMean(identifier, variable))
            {
                continue;
            }

            if (VariableUses.MayTakeReference(identifier, type, semantics))
            {
                return null;
            }

            var write = VariableUses.WriteTo(identifier);
            if (write is not null)
            {
                writes.Add(write);
            }
        }

        return writes;
    }

    /// <summary>Whether an identifier means the variable, or does not resolve and so might.</summary>
    private bool MayMean(IdentifierNameSyntax identifier, ISymbol variable)
    {
        var meant = semantics.SymbolOf(identifier);
        return meant is null || SymbolEqualityComparer.Default.Equals(meant.OriginalDefinition, variable);
    }

    /// <summary>The identifiers in a scope, by their spelling.</summary>
    private ILookup<string, IdentifierNameSyntax> IdentifiersIn(SyntaxNode scope)
    {
        if (!identifiersByScope.TryGetValue(scope, out var bySpelling))
        {
            var identifiers = scope.DescendantNodes().OfType<IdentifierNameSyntax>();
            bySpelling = identifiers.ToLookup(name => name.Identifier.ValueText);
            identifiersByScope[scope] = bySpelling;
        }

        return bySpelling;
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Measures a variable by measuring all that can be assigned to it.</summary>
internal sealed class Variables(Semantics semantics, Writes writes, Func<IOperation?, Interval> measure)
{
    private readonly Dictionary<ISymbol, Interval> known = new(SymbolEqualityComparer.Default);

    /// <summary>Unknown unless it is a local that is never reassigned, a readonly field, or a property with only a getter.</summary>
    public Interval Of(IOperation reference)
    {
        var variable = reference switch
        {
            ILocalReferenceOperation local => local.Local,
            IMemberReferenceOperation member => member.Member.OriginalDefinition,
            _ => null,
        };
        if (variable is null)
        {
            return Interval.Unknown;
        }

        // It is unknown while it is measured, in case it is defined by itself.
        if (known.TryAdd(variable, Interval.Unknown) && Assigned(variable) is [_, ..] values)
        {
            known[variable] = values.Select(value => measure(semantics.Bind(value))).Aggregate(Interval.Either);
        }

        return known[variable];
    }

    private List<ExpressionSyntax>? Assigned(ISymbol variable) =>
        (variable, variable.DeclaringSyntaxReferences is [var only] ? only.GetSyntax() : null) switch
        {
            (ILocalSymbol local, VariableDeclaratorSyntax { Initializer: { } initializer })
                when writes.To(local) is [] => [initializer.Value],
            (IFieldSymbol { IsReadOnly: true, RefKind: RefKind.None } member, VariableDeclaratorSyntax declared) =>
                Assigned(member, member.Type, declared.Initializer),
            (
                IPropertySymbol
                {
                    IsVirtual: false,
                    IsAbstract: false,
                    IsOverride: false,
                    IsExtern: false,
                    IsPartialDefinition: false
                } member,
                PropertyDeclarationSyntax declared
            ) => declared switch
            {
                { ExpressionBody: { } body } => [body.Expression],
                { AccessorList.Accessors: [{ Body: null, ExpressionBody: null }] } => Assigned(
                    member,
                    member.Type,
                    declared.Initializer
                ),
                _ => null,
            },
            _ => null,
        };

    private List<ExpressionSyntax>? Assigned(ISymbol member, ITypeSymbol type, EqualsValueClauseSyntax? initializer) =>
        writes.To(member, type) is { } all
        && all.TrueForAll(write =>
            write is AssignmentExpressionSyntax { Left: not TupleExpressionSyntax }
            && write.IsKind(SyntaxKind.SimpleAssignmentExpression)
        )
            ?
            [
                .. all.Select(write => ((AssignmentExpressionSyntax)write).Right)
                    .Append(initializer?.Value)
                    .OfType<ExpressionSyntax>(),
            ]
            : null;
}

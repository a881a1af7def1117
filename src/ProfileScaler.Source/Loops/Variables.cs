using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// Finds a variable's measure, which is its value for <see cref="Values"/> and its size for <see cref="Sizes"/>.
/// </summary>
/// <remarks>
/// It measures every expression that the variable can be given, and takes the interval that covers them all, so it
/// does not matter which of them ran. That is possible only where they can all be listed: for a local that is never
/// reassigned, a readonly field, or a property with only a getter. Any other variable is unknown.
/// </remarks>
/// <param name="semantics">The meaning of the sources.</param>
/// <param name="writes">Finds what may change a variable.</param>
/// <param name="measure">Measures one expression.</param>
internal sealed class Variables(Semantics semantics, Writes writes, Func<IOperation?, Interval> measure)
{
    private readonly Dictionary<ISymbol, Interval> measured = new(SymbolEqualityComparer.Default);

    /// <summary>The measure of the variable that an operation reads. Unknown if it does anything else.</summary>
    public Interval Measure(IOperation reference)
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

        if (measured.TryGetValue(variable, out var remembered))
        {
            return remembered;
        }

        // A variable may be defined in terms of itself, so it counts as unknown while it is being measured.
        measured[variable] = Interval.Unknown;

        var expressions = ExpressionsGivenTo(variable);
        if (expressions is null || expressions.Count == 0)
        {
            return Interval.Unknown;
        }

        var measures = expressions.Select(expression => measure(semantics.Bind(expression)));
        var coveringAll = measures.Aggregate(Interval.Either);
        measured[variable] = coveringAll;
        return coveringAll;
    }

    /// <summary>Every expression that the variable can take its value from, or null if there may be others.</summary>
    private List<ExpressionSyntax>? ExpressionsGivenTo(ISymbol variable)
    {
        if (variable.DeclaringSyntaxReferences is not [var onlyDeclaration])
        {
            return null;
        }

        return (variable, onlyDeclaration.GetSyntax()) switch
        {
            (ILocalSymbol local, VariableDeclaratorSyntax declaration) => GivenToLocal(local, declaration),
            (IFieldSymbol field, VariableDeclaratorSyntax declaration) => GivenToField(field, declaration),
            (IPropertySymbol property, PropertyDeclarationSyntax declaration) => GivenToProperty(property, declaration),
            _ => null,
        };
    }

    private List<ExpressionSyntax>? GivenToLocal(ILocalSymbol local, VariableDeclaratorSyntax declaration)
    {
        if (declaration.Initializer is null)
        {
            return null;
        }

        var laterWrites = writes.ToLocal(local);
        if (laterWrites is null || laterWrites.Count > 0)
        {
            return null;
        }

        return [declaration.Initializer.Value];
    }

    private List<ExpressionSyntax>? GivenToField(IFieldSymbol field, VariableDeclaratorSyntax declaration)
    {
        // A ref field stands for another variable, which may change even if the field is readonly.
        if (!field.IsReadOnly || field.RefKind != RefKind.None)
        {
            return null;
        }

        return GivenToReadOnlyMember(field, field.Type, declaration.Initializer);
    }

    private List<ExpressionSyntax>? GivenToProperty(IPropertySymbol property, PropertyDeclarationSyntax declaration)
    {
        var mayBeOverridden = property.IsVirtual || property.IsAbstract || property.IsOverride;
        var isImplementedElsewhere = property.IsExtern || property.IsPartialDefinition;
        if (mayBeOverridden || isImplementedElsewhere)
        {
            return null;
        }

        if (declaration.ExpressionBody is not null)
        {
            return [declaration.ExpressionBody.Expression];
        }

        // A property that is declared with just "{ get; }" behaves as a readonly field does.
        var hasOnlyAutomaticGetter = declaration.AccessorList?.Accessors is [{ Body: null, ExpressionBody: null }];
        return hasOnlyAutomaticGetter ? GivenToReadOnlyMember(property, property.Type, declaration.Initializer) : null;
    }

    /// <summary>What the member's own type assigns to it, and then its initialiser.</summary>
    private List<ExpressionSyntax>? GivenToReadOnlyMember(
        ISymbol member,
        ITypeSymbol type,
        EqualsValueClauseSyntax? initializer
    )
    {
        var allWrites = writes.ToReadOnlyMember(member, type);
        if (allWrites is null || !allWrites.TrueForAll(IsPlainAssignment))
        {
            return null;
        }

        var expressions = allWrites.Cast<AssignmentExpressionSyntax>().Select(assignment => assignment.Right).ToList();
        if (initializer is not null)
        {
            expressions.Add(initializer.Value);
        }

        return expressions;
    }

    /// <summary>True for <c>x = value</c>. In <c>x += y</c> and <c>(x, y) = z</c> the right side is not x.</summary>
    private static bool IsPlainAssignment(ExpressionSyntax write) =>
        write is AssignmentExpressionSyntax { Left: not TupleExpressionSyntax }
        && write.IsKind(SyntaxKind.SimpleAssignmentExpression);
}

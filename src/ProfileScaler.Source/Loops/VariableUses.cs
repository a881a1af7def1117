using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// Tells from the code around one mention of a variable whether it writes the variable, or takes a reference to it.
/// A mention that does neither only reads it.
/// </summary>
internal static class VariableUses
{
    /// <summary>The assignment, increment or decrement whose target this mention is, or null if it is none's.</summary>
    public static ExpressionSyntax? WriteTo(ExpressionSyntax mention)
    {
        var variable = WithWrappers(mention);
        return variable.Parent switch
        {
            AssignmentExpressionSyntax assignment when assignment.Left == variable => assignment,

            // A write to a tuple, as in (x, y) = pair, is a write to each of its elements.
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => WriteTo(tuple),
            ExpressionSyntax outer when IsIncrementOrDecrement(outer) => outer,
            _ => null,
        };
    }

    /// <summary>Whether this mention may take a reference to the variable. Where in doubt, it may.</summary>
    public static bool MayTakeReference(ExpressionSyntax mention, ITypeSymbol variableType, Semantics semantics)
    {
        switch (WithWrappers(mention).Parent)
        {
            case RefExpressionSyntax or MakeRefExpressionSyntax:
                return true;

            case PrefixUnaryExpressionSyntax prefix:
                return prefix.IsKind(SyntaxKind.AddressOfExpression);

            case ArgumentSyntax argument:
                return MayPassByReference(argument, semantics);

            case MemberAccessExpressionSyntax access when variableType.IsValueType:
                return MayTakeReceiverByReference(semantics.SymbolOf(access));

            default:
                return false;
        }
    }

    /// <summary>The largest expression around a mention that still stands for the variable itself.</summary>
    private static ExpressionSyntax WithWrappers(ExpressionSyntax mention)
    {
        var variable = mention;
        while (variable.Parent is ExpressionSyntax outer && OnlyWraps(outer, variable))
        {
            variable = outer;
        }

        return variable;
    }

    /// <summary>True for <c>(x)</c>, <c>checked(x)</c>, <c>x!</c>, <c>owner.x</c> and <c>owner?.x</c>.</summary>
    private static bool OnlyWraps(ExpressionSyntax outer, ExpressionSyntax inner) =>
        outer switch
        {
            ParenthesizedExpressionSyntax or CheckedExpressionSyntax or MemberBindingExpressionSyntax => true,
            PostfixUnaryExpressionSyntax => outer.IsKind(SyntaxKind.SuppressNullableWarningExpression),
            MemberAccessExpressionSyntax access => access.Name == inner,
            _ => false,
        };

    private static bool IsIncrementOrDecrement(ExpressionSyntax expression) =>
        expression.Kind()
            is SyntaxKind.PreIncrementExpression
                or SyntaxKind.PostIncrementExpression
                or SyntaxKind.PreDecrementExpression
                or SyntaxKind.PostDecrementExpression;

    private static bool MayPassByReference(ArgumentSyntax argument, Semantics semantics)
    {
        var hasRefKeyword = !argument.RefKindKeyword.IsKind(SyntaxKind.None);
        if (hasRefKeyword)
        {
            return true;
        }

        // An index and an element of a tuple are also arguments to Roslyn, but are not those of a call.
        if (argument.Parent is not ArgumentListSyntax arguments)
        {
            return false;
        }

        // An 'in' or 'ref readonly' parameter needs no keyword at the call, so the parameter itself must be checked.
        if (semantics.ModelOf(argument).GetOperation(argument) is IArgumentOperation passed)
        {
            return passed.Parameter is null || passed.Parameter.RefKind != RefKind.None;
        }

        // It is not known which parameter gets the argument, so any of them might.
        if (semantics.SymbolOf(arguments.Parent!) is IMethodSymbol callee)
        {
            return callee.Parameters.Any(parameter => parameter.RefKind != RefKind.None);
        }

        return true;
    }

    /// <summary>Whether <c>x.Member</c> may be an extension that takes the struct <c>x</c> by reference.</summary>
    private static bool MayTakeReceiverByReference(ISymbol? member)
    {
        if (member is null)
        {
            return true;
        }

        // An extension method is declared as "static void Member(this ref int x)".
        if (member is IMethodSymbol { ReducedFrom: not null } method)
        {
            return method.ReducedFrom.Parameters[0].RefKind != RefKind.None;
        }

        // An extension block is declared as "extension(ref int x) { ... }".
        var receiver = member.ContainingType?.ExtensionParameter;
        return receiver is not null && receiver.RefKind != RefKind.None;
    }
}

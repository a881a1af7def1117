using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace ProfileScaler.Source.Loops;

/// <summary>
/// Recognises <c>i++</c>, <c>++i</c>, <c>i += n</c> and <c>i = i + n</c>, and the same with minus signs, where
/// <c>n</c> has one known value. A user-defined operator could do anything, so only the built-in ones count.
/// </summary>
internal sealed class Steps(Values values)
{
    /// <summary>What an operation adds to a local, which is negative if it subtracts. Null if it is no step.</summary>
    public Int128? AmountOf(IOperation? step, ILocalSymbol local) =>
        step switch
        {
            IIncrementOrDecrementOperation change => OfIncrement(change, local),
            ICompoundAssignmentOperation assignment => OfCompoundAssignment(assignment, local),
            ISimpleAssignmentOperation assignment => OfAssignment(assignment, local),
            _ => null,
        };

    private static Int128? OfIncrement(IIncrementOrDecrementOperation change, ILocalSymbol local)
    {
        if (change.OperatorMethod is not null || !IsLocal(change.Target, local))
        {
            return null;
        }

        return change.Kind == OperationKind.Increment ? 1 : -1;
    }

    private Int128? OfCompoundAssignment(ICompoundAssignmentOperation assignment, ILocalSymbol local)
    {
        if (assignment.OperatorMethod is not null || !IsLocal(assignment.Target, local))
        {
            return null;
        }

        return SignedAmount(assignment.OperatorKind, assignment.Value);
    }

    private Int128? OfAssignment(ISimpleAssignmentOperation assignment, ILocalSymbol local)
    {
        if (assignment.Value is not IBinaryOperation { OperatorMethod: null } sum)
        {
            return null;
        }

        if (!IsLocal(assignment.Target, local) || !IsLocal(sum.LeftOperand, local))
        {
            return null;
        }

        return SignedAmount(sum.OperatorKind, sum.RightOperand);
    }

    private Int128? SignedAmount(BinaryOperatorKind kind, IOperation amount) =>
        kind switch
        {
            BinaryOperatorKind.Add => values.Of(amount).Exact,
            BinaryOperatorKind.Subtract => -values.Of(amount).Exact,
            _ => null,
        };

    private static bool IsLocal(IOperation operation, ILocalSymbol local) =>
        operation is ILocalReferenceOperation reference
        && SymbolEqualityComparer.Default.Equals(reference.Local, local);
}

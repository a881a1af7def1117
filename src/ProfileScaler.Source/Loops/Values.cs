using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>The values that an integer expression can have, whenever it is evaluated.</summary>
internal sealed class Values
{
    private readonly Semantics semantics;
    private readonly Variables variables;
    private readonly Func<ILocalReferenceOperation, Interval?> counterValues;

    public Values(Semantics semantics, Writes writes, Func<ILocalReferenceOperation, Interval?> counterValues)
    {
        (this.semantics, this.counterValues) = (semantics, counterValues);
        variables = new Variables(semantics, writes, Of);
        Sizes = new Sizes(semantics, writes, this);
    }

    public Sizes Sizes { get; }

    public Interval Of(IOperation? operation)
    {
        var type = Integers.RangeOf(operation?.Type);
        if (operation is null || type == Interval.Unknown || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Interval.Unknown;
        }

        Interval UnlessWrapped(Interval result) => type.Contains(result) ? result : Interval.Unknown;
        return operation switch
        {
            { ConstantValue.HasValue: true } => Integers.Constant(operation, semantics),
            IConversionOperation when Integers.Unwidened(operation) is var inner && inner != operation => Of(inner),
            IConversionOperation { OperatorMethod: null } narrowing => UnlessWrapped(Of(narrowing.Operand)),
            IBinaryOperation { OperatorMethod: null } binary => UnlessWrapped(
                Arithmetic(binary.OperatorKind, Of(binary.LeftOperand), Of(binary.RightOperand))
            ),
            IConditionalOperation choice => Interval.Either(Of(choice.WhenTrue), Of(choice.WhenFalse)),
            ILocalReferenceOperation local => counterValues(local) ?? variables.Of(local),
            IPropertyReferenceOperation
            {
                Property.Name: "Length" or "LongLength" or "Count",
                Instance: { } collection
            } size when Framework.NameOf(size.Property) is not null => Sizes.Of(collection) is { High: not null } known
                ? known
                : new Interval(collection.Type is IArrayTypeSymbol ? 0 : null, null),
            IInvocationOperation { Arguments: [var left, var right] } call => Framework.NameOf(call.TargetMethod) switch
            {
                "System.Math.Min" => Interval.Min(Of(left.Value), Of(right.Value)),
                "System.Math.Max" => Interval.Max(Of(left.Value), Of(right.Value)),
                _ => Interval.Unknown,
            },
            _ => Interval.Unknown,
        };
    }

    private static Interval Arithmetic(BinaryOperatorKind kind, Interval left, Interval right) =>
        kind switch
        {
            BinaryOperatorKind.Add => left + right,
            BinaryOperatorKind.Subtract => left + -right,
            BinaryOperatorKind.Multiply when IsSmall(left) && IsSmall(right) => new(
                left.Low * right.Low,
                left.High * right.High
            ),
            BinaryOperatorKind.Divide when right.Exact > 0 => new(left.Low / right.Exact, left.High / right.Exact),
            _ => Interval.Unknown,
        };

    private static bool IsSmall(Interval factor) => new Interval(0, long.MaxValue).Contains(factor);
}

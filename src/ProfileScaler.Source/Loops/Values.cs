using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Finds the values that an integer expression can have, whenever it is evaluated.</summary>
/// <remarks>
/// It applies interval arithmetic to the expression's parts. The result holds every value that can really occur,
/// because an expression of a kind not listed here is unknown, and so is one that could overflow. The choice of rules
/// is the project's own, and docs/reference/worst-case.md lists them.
/// </remarks>
internal sealed class Values
{
    /// <summary>Factors in this range are not negative, and their product fits the 128 bits of an interval.</summary>
    private static readonly Interval SafeFactors = new(0, long.MaxValue);

    private readonly Semantics semantics;
    private readonly Variables variables;
    private readonly Func<ILocalReferenceOperation, Interval?> counterValues;

    /// <param name="semantics">The meaning of the sources.</param>
    /// <param name="writes">Finds what may change a variable.</param>
    /// <param name="counterValues">
    /// Gives the values of a local that is the counter of a loop around the read, and null for any other local.
    /// </param>
    public Values(Semantics semantics, Writes writes, Func<ILocalReferenceOperation, Interval?> counterValues)
    {
        this.semantics = semantics;
        this.counterValues = counterValues;
        variables = new Variables(semantics, writes, measure: Of);
        Sizes = new Sizes(semantics, writes, this);
    }

    /// <summary>Values and sizes rest on each other, as in <c>items.Length</c> and <c>new int[count]</c>.</summary>
    public Sizes Sizes { get; }

    /// <summary>The values of an expression. Unknown if it is null, or is not an integer.</summary>
    public Interval Of(IOperation? operation)
    {
        if (operation is null || Integers.RangeOf(operation.Type) == Interval.Unknown)
        {
            return Interval.Unknown;
        }

        // A long chain of variables, each defined by the one before, could otherwise overflow the stack.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Interval.Unknown;
        }

        if (operation.ConstantValue.HasValue)
        {
            return Constants.ValueOf(operation, semantics);
        }

        return operation switch
        {
            IConversionOperation conversion => OfConversion(conversion),
            IBinaryOperation binary => OfArithmetic(binary),
            IConditionalOperation choice => Interval.Either(Of(choice.WhenTrue), Of(choice.WhenFalse)),
            ILocalReferenceOperation local => OfLocal(local),
            IPropertyReferenceOperation property => OfLengthOrCount(property),
            IInvocationOperation call => OfMinOrMax(call),
            _ => Interval.Unknown,
        };
    }

    private Interval OfConversion(IConversionOperation conversion)
    {
        var isUserDefined = conversion.OperatorMethod is not null;
        if (isUserDefined)
        {
            return Interval.Unknown;
        }

        if (Integers.IsWidening(conversion))
        {
            return Of(Integers.WithoutWidening(conversion));
        }

        return UnknownIfOverflows(Of(conversion.Operand), conversion.Type);
    }

    private Interval OfArithmetic(IBinaryOperation binary)
    {
        var isUserDefined = binary.OperatorMethod is not null;
        if (isUserDefined)
        {
            return Interval.Unknown;
        }

        var left = Of(binary.LeftOperand);
        var right = Of(binary.RightOperand);
        var result = binary.OperatorKind switch
        {
            BinaryOperatorKind.Add => left + right,
            BinaryOperatorKind.Subtract => left + -right,
            BinaryOperatorKind.Multiply => Product(left, right),
            BinaryOperatorKind.Divide => Quotient(left, right),
            _ => Interval.Unknown,
        };
        return UnknownIfOverflows(result, binary.Type);
    }

    private Interval OfLocal(ILocalReferenceOperation local)
    {
        var asCounter = counterValues(local);
        if (asCounter is not null)
        {
            return asCounter.Value;
        }

        return variables.Measure(local);
    }

    private Interval OfLengthOrCount(IPropertyReferenceOperation reference)
    {
        var collection = reference.Instance;
        var isSize = reference.Property.Name is "Length" or "LongLength" or "Count";
        if (collection is null || !isSize || !Framework.Declares(reference.Property))
        {
            return Interval.Unknown;
        }

        var size = Sizes.Of(collection);
        if (size.High is not null)
        {
            return size;
        }

        // Whatever the array, its length is not negative.
        return collection.Type is IArrayTypeSymbol ? new Interval(Low: 0, High: null) : Interval.Unknown;
    }

    private Interval OfMinOrMax(IInvocationOperation call)
    {
        if (call.Arguments is not [var left, var right])
        {
            return Interval.Unknown;
        }

        return Framework.NameOf(call.TargetMethod) switch
        {
            "System.Math.Min" => Interval.Min(Of(left.Value), Of(right.Value)),
            "System.Math.Max" => Interval.Max(Of(left.Value), Of(right.Value)),
            _ => Interval.Unknown,
        };
    }

    /// <summary>Where no factor is negative, the product rises with each of them, so ends give ends.</summary>
    private static Interval Product(Interval left, Interval right)
    {
        if (!SafeFactors.Contains(left) || !SafeFactors.Contains(right))
        {
            return Interval.Unknown;
        }

        return new Interval(left.Low * right.Low, left.High * right.High);
    }

    /// <summary>Division by one positive number keeps values in their order, so ends give ends.</summary>
    private static Interval Quotient(Interval dividend, Interval divisor)
    {
        if (divisor.Exact is null || divisor.Exact <= 0)
        {
            return Interval.Unknown;
        }

        return new Interval(dividend.Low / divisor.Exact, dividend.High / divisor.Exact);
    }

    /// <summary>A result that may not fit its type may wrap round to any value, so nothing is known of it.</summary>
    private static Interval UnknownIfOverflows(Interval result, ITypeSymbol? type) =>
        Integers.RangeOf(type).Contains(result) ? result : Interval.Unknown;
}

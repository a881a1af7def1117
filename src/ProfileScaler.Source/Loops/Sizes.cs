using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>Finds the number of elements in a collection, by tracing it back to where it is created.</summary>
/// <remarks>
/// Only collections that can never grow are recognised, so the size at creation holds ever after. Any other has an
/// unknown size. The rules are the project's own, and docs/reference/worst-case.md lists them.
/// </remarks>
internal sealed class Sizes
{
    private const string ImmutableArrayName = "System.Collections.Immutable.ImmutableArray";

    private readonly Semantics semantics;
    private readonly Values values;
    private readonly Variables variables;

    public Sizes(Semantics semantics, Writes writes, Values values)
    {
        this.semantics = semantics;
        this.values = values;
        variables = new Variables(semantics, writes, measure: Of);
    }

    /// <summary>The sizes that the collection which an expression gives can have.</summary>
    public Interval Of(IOperation? operation)
    {
        if (operation is null || operation.Type?.TypeKind is TypeKind.Error or TypeKind.Dynamic)
        {
            return Interval.Unknown;
        }

        // A long chain of variables, each defined by the one before, could otherwise overflow the stack.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Interval.Unknown;
        }

        if (operation.ConstantValue.Value is string text)
        {
            var mayDiffer = Constants.MayDifferFromBuild(operation.Syntax, semantics);
            return mayDiffer ? Interval.Unknown : Interval.Of(text.Length);
        }

        var inlineLength = FixedSizeTypes.InlineArrayLength(operation.Type, semantics);
        if (inlineLength is not null)
        {
            return Interval.Of(inlineLength.Value);
        }

        // Roslyn has no kind of operation for stackalloc, so that is known by its syntax.
        return operation switch
        {
            IConversionOperation conversion => OfConversion(conversion),
            IArrayCreationOperation array => OfNewArray(array),
            ICollectionExpressionOperation collection => OfCollectionExpression(collection),
            { Syntax: ImplicitStackAllocArrayCreationExpressionSyntax stack } => OfInitializer(stack.Initializer),
            { Syntax: StackAllocArrayCreationExpressionSyntax stack } => OfStackAlloc(stack),
            IConditionalOperation choice => Interval.Either(Of(choice.WhenTrue), Of(choice.WhenFalse)),
            IInvocationOperation call => OfCall(call),

            // A member that is a struct, such as a span, is empty if it is read before it is assigned.
            IMemberReferenceOperation { Type.IsValueType: true } => OrEmpty(variables.Measure(operation)),
            _ => variables.Measure(operation),
        };
    }

    private Interval OfConversion(IConversionOperation operation)
    {
        var conversion = operation.GetConversion();
        var keepsCollection =
            conversion.IsIdentity
            || conversion.IsReference
            || conversion.IsBoxing
            || conversion.IsCollectionExpression
            || conversion.IsStackAlloc
            || conversion.IsInlineArray;
        if (keepsCollection)
        {
            return Of(operation.Operand);
        }

        var isUsersOperator = operation.OperatorMethod is not null && !Framework.Declares(operation.OperatorMethod);
        if (conversion.Exists && IsSpan(operation.Type) && !isUsersOperator)
        {
            // A span that is made from null is empty.
            return OrEmpty(Of(operation.Operand));
        }

        return Interval.Unknown;
    }

    private Interval OfNewArray(IArrayCreationOperation array)
    {
        if (array.DimensionSizes is not [var length])
        {
            return Interval.Unknown;
        }

        return array.Initializer is null ? OfLength(length) : Interval.Of(array.Initializer.ElementValues.Length);
    }

    private static Interval OfCollectionExpression(ICollectionExpressionOperation collection)
    {
        var hasSpread = collection.Elements.Any(element => element is ISpreadOperation);
        if (hasSpread || !CollectionExpressionCannotGrow(collection.Type))
        {
            return Interval.Unknown;
        }

        return Interval.Of(collection.Elements.Length);
    }

    private Interval OfStackAlloc(StackAllocArrayCreationExpressionSyntax stack)
    {
        if (stack.Initializer is not null)
        {
            return OfInitializer(stack.Initializer);
        }

        if (stack.Type is ArrayTypeSyntax { RankSpecifiers: [var brackets] } && brackets.Sizes is [var length])
        {
            return OfLength(semantics.Bind(length));
        }

        return Interval.Unknown;
    }

    private static Interval OfInitializer(InitializerExpressionSyntax elements) =>
        Interval.Of(elements.Expressions.Count);

    /// <summary>The size of what a method of .NET returns, for the few methods whose result is known.</summary>
    private Interval OfCall(IInvocationOperation call)
    {
        switch (Framework.NameOf(call.TargetMethod))
        {
            case "System.Array.Empty":
                return Interval.Of(0);

            case "System.Linq.Enumerable.Range":
            case "System.Linq.Enumerable.Repeat":
                var count = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "count");
                return OfLength(count?.Value);

            case "System.Enum.GetValues":
            case "System.Enum.GetNames":
                return OfEnumMembers(call);

            case ImmutableArrayName + ".Create" when TakesSingleElements(call.TargetMethod):
                return Interval.Of(call.Arguments.Length);

            // With one argument, each of these gives the elements of that collection. Some give none for null.
            case ImmutableArrayName + ".Create":
            case ImmutableArrayName + ".CreateRange":
            case ImmutableArrayName + ".ToImmutableArray":
            case "System.Linq.Enumerable.ToArray":
            case "System.MemoryExtensions.AsSpan":
                return call.Arguments is [var source] ? OrEmpty(Of(source.Value)) : Interval.Unknown;

            default:
                return Interval.Unknown;
        }
    }

    /// <summary>The size of <c>Enum.GetValues&lt;E&gt;()</c> or <c>Enum.GetValues(typeof(E))</c>.</summary>
    private static Interval OfEnumMembers(IInvocationOperation call) =>
        call.Arguments switch
        {
            [] => FixedSizeTypes.EnumMemberCount(call.TargetMethod.TypeArguments[0]),
            [{ Value: ITypeOfOperation typeOf }] => FixedSizeTypes.EnumMemberCount(typeOf.TypeOperand),
            _ => Interval.Unknown,
        };

    /// <summary>The size of a collection that is created with a given length. A negative one would throw.</summary>
    private Interval OfLength(IOperation? length) => Interval.Max(values.Of(length), Interval.Of(0));

    /// <summary>Widens a size so that it includes 0.</summary>
    private static Interval OrEmpty(Interval size) => size with { Low = 0 };

    /// <summary>Whether each parameter is one element, as in <c>Create&lt;T&gt;(T item1, T item2)</c>.</summary>
    private static bool TakesSingleElements(IMethodSymbol method) =>
        method.OriginalDefinition.Parameters.All(parameter => parameter.Type is ITypeParameterSymbol);

    private static bool IsSpan(ITypeSymbol? type) => Framework.NameOf(type) is "System.Span" or "System.ReadOnlySpan";

    /// <summary>Whether <c>[a, b]</c> of this type cannot grow. For these interfaces it is read-only.</summary>
    private static bool CollectionExpressionCannotGrow(ITypeSymbol? type)
    {
        if (type is IArrayTypeSymbol || IsSpan(type))
        {
            return true;
        }

        return Framework.NameOf(type)
            is ImmutableArrayName
                or "System.Collections.Generic.IEnumerable"
                or "System.Collections.Generic.IReadOnlyCollection"
                or "System.Collections.Generic.IReadOnlyList";
    }
}

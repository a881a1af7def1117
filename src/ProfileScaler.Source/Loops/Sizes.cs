using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Loops;

/// <summary>The number of elements in a collection that can never grow.</summary>
internal sealed class Sizes
{
    private const string Immutable = "System.Collections.Immutable.ImmutableArray";

    private readonly Semantics semantics;
    private readonly Values values;
    private readonly Variables variables;

    public Sizes(Semantics semantics, Writes writes, Values values)
    {
        (this.semantics, this.values) = (semantics, values);
        variables = new Variables(semantics, writes, Of);
    }

    public Interval Of(IOperation? operation) =>
        operation switch
        {
            _ when operation is null || !RuntimeHelpers.TryEnsureSufficientExecutionStack() => Interval.Unknown,
            { Type.TypeKind: TypeKind.Error or TypeKind.Dynamic } => Interval.Unknown,
            { ConstantValue.Value: string text } => Integers.IsImported(operation.Syntax, semantics)
                ? Interval.Unknown
                : Interval.Of(text.Length),
            { Type: INamedTypeSymbol type } when InlineLength(type) is { } length => Interval.Of(length),
            IConversionOperation conversion => Converted(conversion),
            IArrayCreationOperation { DimensionSizes: [var length] } array => array.Initializer is { } given
                ? Interval.Of(given.ElementValues.Length)
                : Count(length),
            ICollectionExpressionOperation items
                when CannotGrow(items.Type) && !items.Elements.Any(element => element is ISpreadOperation) =>
                Interval.Of(items.Elements.Length),
            { Syntax: ImplicitStackAllocArrayCreationExpressionSyntax stack } => Interval.Of(
                stack.Initializer.Expressions.Count
            ),
            { Syntax: StackAllocArrayCreationExpressionSyntax { Initializer: { } given } } => Interval.Of(
                given.Expressions.Count
            ),
            {
                Syntax: StackAllocArrayCreationExpressionSyntax
                {
                    Type: ArrayTypeSyntax { RankSpecifiers: [{ Sizes: [var length] }] }
                }
            } => Count(semantics.Bind(length)),
            IConditionalOperation choice => Interval.Either(Of(choice.WhenTrue), Of(choice.WhenFalse)),
            IInvocationOperation call => Returned(call),
            IMemberReferenceOperation { Type.IsValueType: true } => OrEmpty(variables.Of(operation)),
            _ => variables.Of(operation),
        };

    // An unassigned span is empty, and so is one made from null.
    private static Interval OrEmpty(Interval size) => size with { Low = 0 };

    private static bool CannotGrow(ITypeSymbol? type) =>
        type is IArrayTypeSymbol
        || Framework.NameOf(type)
            is "System.Span"
                or "System.ReadOnlySpan"
                or Immutable
                or "System.Collections.Generic.IEnumerable"
                or "System.Collections.Generic.IReadOnlyCollection"
                or "System.Collections.Generic.IReadOnlyList";

    private Interval Count(IOperation? length) => Interval.Max(values.Of(length), Interval.Of(0));

    private Interval Converted(IConversionOperation conversion) =>
        conversion.GetConversion() switch
        {
            { IsIdentity: true }
            or { IsReference: true }
            or { IsBoxing: true }
            or { IsCollectionExpression: true }
            or { IsStackAlloc: true }
            or { IsInlineArray: true } => Of(conversion.Operand),
            { Exists: true }
                when Framework.NameOf(conversion.Type) is "System.Span" or "System.ReadOnlySpan"
                    && (conversion.OperatorMethod is null || Framework.NameOf(conversion.OperatorMethod) is not null) =>
                OrEmpty(Of(conversion.Operand)),
            _ => Interval.Unknown,
        };

    private Interval Returned(IInvocationOperation call) =>
        (Framework.NameOf(call.TargetMethod), call.Arguments) switch
        {
            ("System.Linq.Enumerable.Range" or "System.Linq.Enumerable.Repeat", var given) => Count(
                given.FirstOrDefault(argument => argument.Parameter?.Name == "count")?.Value
            ),
            ("System.Enum.GetValues" or "System.Enum.GetNames", []) => Members(call.TargetMethod.TypeArguments[0]),
            ("System.Enum.GetValues" or "System.Enum.GetNames", [{ Value: ITypeOfOperation named }]) => Members(
                named.TypeOperand
            ),
            ("System.Array.Empty", _) => Interval.Of(0),
            (Immutable + ".Create", var given)
                when call.TargetMethod.OriginalDefinition.Parameters.All(item => item.Type is ITypeParameterSymbol) =>
                Interval.Of(given.Length),
            (
                Immutable + ".Create"
                    or Immutable + ".CreateRange"
                    or Immutable + ".ToImmutableArray"
                    or "System.Linq.Enumerable.ToArray"
                    or "System.MemoryExtensions.AsSpan",
                [var source]
            ) => OrEmpty(Of(source.Value)),
            _ => Interval.Unknown,
        };

    // The enums of .NET gain members from one version to the next.
    private static Interval Members(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum && Framework.NameOf(type) is null
            ? Interval.Of(type.GetMembers().Count(member => member is IFieldSymbol { IsConst: true }))
            : Interval.Unknown;

    private int? InlineLength(INamedTypeSymbol type) =>
        type is { TypeKind: TypeKind.Struct, DeclaringSyntaxReferences.IsEmpty: false, Interfaces: [] }
        && type.GetMembers("GetEnumerator").IsEmpty
        && semantics.PartsOf(type) is not null
        && type.GetAttributes()
            .FirstOrDefault(attribute =>
                Framework.NameOf(attribute.AttributeClass) == "System.Runtime.CompilerServices.InlineArrayAttribute"
            )
            is { ConstructorArguments: [{ Value: int length }], ApplicationSyntaxReference: { } written }
        && !Integers.IsImported(written.GetSyntax(), semantics)
            ? length
            : null;
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace ProfileScaler.Source.Loops;

/// <summary>The ranges of integer types, and the conversions between them that change no value.</summary>
internal static class Integers
{
    /// <summary>The values that a type holds. Unknown unless it is an enum, or an integer of fixed width.</summary>
    public static Interval RangeOf(ITypeSymbol? type)
    {
        var enumStorage = (type as INamedTypeSymbol)?.EnumUnderlyingType;
        var storage = enumStorage ?? type;
        return storage?.SpecialType switch
        {
            SpecialType.System_SByte => new(sbyte.MinValue, sbyte.MaxValue),
            SpecialType.System_Byte => new(byte.MinValue, byte.MaxValue),
            SpecialType.System_Int16 => new(short.MinValue, short.MaxValue),
            SpecialType.System_UInt16 or SpecialType.System_Char => new(ushort.MinValue, ushort.MaxValue),
            SpecialType.System_Int32 => new(int.MinValue, int.MaxValue),
            SpecialType.System_UInt32 => new(uint.MinValue, uint.MaxValue),
            SpecialType.System_Int64 => new(long.MinValue, long.MaxValue),
            SpecialType.System_UInt64 => new(ulong.MinValue, ulong.MaxValue),
            _ => Interval.Unknown,
        };
    }

    /// <summary>Whether a conversion is built in and keeps every value, as that from int to long does.</summary>
    public static bool IsWidening(IConversionOperation conversion)
    {
        var from = RangeOf(conversion.Operand.Type);
        var to = RangeOf(conversion.Type);
        return conversion.OperatorMethod is null && to.Contains(from);
    }

    /// <summary>The operand beneath any widening conversions: the <c>i</c> of <c>(long)i</c>.</summary>
    public static IOperation WithoutWidening(IOperation operation)
    {
        while (operation is IConversionOperation conversion && IsWidening(conversion))
        {
            operation = conversion.Operand;
        }

        return operation;
    }
}

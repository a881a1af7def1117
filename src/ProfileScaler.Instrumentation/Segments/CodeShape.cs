using System.Globalization;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// A hash of what a stretch of code does, which leaves out all that differs between Debug and Release: locals, jumps,
/// and the ways of comparing. It tells the arms of one statement apart in either build.
/// </summary>
internal static class CodeShape
{
    private const uint Prime = 16777619;

    /// <summary>The hash, which is 0 for code that only moves values and jumps.</summary>
    public static uint Of(IEnumerable<Instruction> code) =>
        code.Select(Essence)
            .OfType<string>()
            .SelectMany(text => text)
            .Aggregate(0u, (hash, character) => unchecked((hash ^ character) * Prime));

    private static string? Essence(Instruction instruction) =>
        instruction switch
        {
            { IntConstant: { } constant } => constant == 0 ? null : constant.ToString(CultureInfo.InvariantCulture),
            { Operand: MemberReference member } => member.Name.StartsWith('<') || instruction.Code == Code.Initobj
                ? null
                : member.Name,
            { Operand: string or long or float or double } => Convert.ToString(
                instruction.Operand,
                CultureInfo.InvariantCulture
            ),
            {
                Code: (>= Code.Add and <= Code.Not) or (>= Code.Ldarg_1 and <= Code.Ldarg_3) or Code.Throw or Code.Ldlen
            } => instruction.OpCode.Name,
            _ => null,
        };
}

using System.Globalization;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// A hash of what a stretch of code does, which leaves out all that differs between Debug and Release: locals, jumps,
/// and the ways of comparing. It tells the arms of one statement apart in either build.
/// </summary>
internal static class CodeShape
{
    /// <summary>The hash, which is 0 for code that only moves values and jumps.</summary>
    public static uint Of(ArraySegment<Instruction> code)
    {
        // Starting from 0, and not from the usual offset, gives 0 for no text.
        var hash = 0u;
        foreach (var instruction in code)
        {
            // If the comparison is in other code, the 1 is an arm of the user's own.
            var standsForFalse = IsNegatedTrue(instruction) && code.Contains(instruction.Next);
            hash = TextHash.Append(hash, standsForFalse ? "" : TextToHash(instruction));
        }

        return hash;
    }

    /// <summary>
    /// Whether it starts <c>ldc.i4.1; ldc.i4.0; ceq</c>, by which Debug gives false when the pattern of
    /// <c>x is not T name</c> matches. Release just jumps.
    /// </summary>
    public static bool IsNegatedTrue(Instruction load) =>
        load.IntConstant == 1 && load.Next?.IntConstant == 0 && load.Next.Next?.Code == Code.Ceq;

    /// <summary>What an instruction adds to the hash. It is empty for one that may differ between builds.</summary>
    private static string TextToHash(Instruction instruction)
    {
        var constant = instruction.IntConstant;
        if (constant is not null)
        {
            // A Debug build compares with 0 where a Release build just branches.
            return constant == 0 ? "" : constant.Value.ToString(CultureInfo.InvariantCulture);
        }

        if (instruction.Operand is MemberReference member)
        {
            // Which members a compiler generates, and where it clears a temporary, can depend on the build.
            var dependsOnBuild = member.Name.StartsWith('<') || instruction.Code == Code.Initobj;
            return dependsOnBuild ? "" : member.Name;
        }

        if (instruction.Operand is string or long or float or double)
        {
            return Convert.ToString(instruction.Operand, CultureInfo.InvariantCulture) ?? "";
        }

        return IsHashedByName(instruction.Code) ? instruction.OpCode.Name : "";
    }

    // Argument 0 is left out, since a state machine loads it to reach each local that it keeps in a field.
    private static bool IsHashedByName(Code code) =>
        code switch
        {
            Code.Add or Code.Sub or Code.Mul or Code.Neg => true,
            Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => true,
            Code.And or Code.Or or Code.Xor or Code.Not => true,
            Code.Shl or Code.Shr or Code.Shr_Un => true,
            Code.Ldarg_1 or Code.Ldarg_2 or Code.Ldarg_3 => true,
            Code.Throw or Code.Ldlen => true,
            _ => false,
        };
}

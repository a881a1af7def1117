using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises the search that the compiler writes for a switch with many strings. Debug searches by hash, and Release
/// by length and then by one character. They start differently, but end each branch in the same way:
/// <code>
/// Start, by hash:    ldloc subject; call ComputeStringHash
/// Start, by length:  ldloc subject; call String.get_Length; stloc length
/// Each case:         ldloc subject; ldstr "case"; call String.op_Equality; brtrue arm
/// </code>
/// </summary>
/// <remarks>
/// Two builds of a method are compared by their operands. A search's hashes, lengths and characters would make the same
/// switch look changed between Debug and Release. So the caller, which gives the code from one sequence point to the
/// next, lists only the cases for all that follows the start. Those still show a string that has changed, or that leads
/// to another arm. To pass over the rest hides no change between two builds of one configuration, since there
/// <c>SameMeaning</c> takes any other IL as a change.
/// </remarks>
internal static class StringSearch
{
    /// <summary>The index at which a search starts in some code, or the length of the code if there is none.</summary>
    public static int StartIn(ArraySegment<Instruction> code)
    {
        var start = 0;
        while (start < code.Count && !StartsSearch(code[start]))
        {
            start++;
        }

        if (start == 0 || start == code.Count)
        {
            return code.Count;
        }

        // A condition can take one string's length and then compare another, and its constants must not be passed over.
        var subject = code[start - 1];
        var cases = code.Skip(start).Where(IsCase).ToList();
        var isSearch = cases.Count > 0 && cases.TrueForAll(load => LoadsSame(load.Previous, subject));
        return isSearch ? start : code.Count;
    }

    /// <summary>
    /// The strings that a search looks for, in the order of the arms that they lead to. Those of one arm are sorted,
    /// since each build tests them in its own order. It is empty for no code.
    /// </summary>
    public static IEnumerable<string> CasesIn(IEnumerable<Instruction> search) =>
        search
            .Where(IsCase)
            .OrderBy(ArmOf)
            .ThenBy(load => (string)load.Operand, StringComparer.Ordinal)
            .Select(load => $"case '{load.Operand}'");

    private static bool StartsSearch(Instruction instruction)
    {
        var callee = instruction.Callee;
        var takesLength = callee is { Name: "get_Length", DeclaringType.Name: nameof(String) };
        var keepsResult = instruction.Next?.StoredLocal is not null;
        return callee?.Name == "ComputeStringHash" || (takesLength && keepsResult);
    }

    private static bool LoadsSame(Instruction one, Instruction other) =>
        one.OpCode == other.OpCode && Equals(one.Operand, other.Operand);

    private static bool IsCase(Instruction load) =>
        load.Code == Code.Ldstr
        && load.Next?.Callee?.Name == "op_Equality"
        && load.Next.Next?.Code is Code.Brtrue or Code.Brtrue_S or Code.Brfalse or Code.Brfalse_S;

    /// <summary>The IL offset of the first work that is done if a case's string matches.</summary>
    private static int ArmOf(Instruction load)
    {
        var branch = load.Next.Next;
        var jumpsIfEqual = branch.Code is Code.Brtrue or Code.Brtrue_S;
        return CaseOrder.DestinationOf(jumpsIfEqual ? branch.Targets[0] : branch.Next);
    }
}

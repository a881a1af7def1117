using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises the search that the compiler writes for a switch with many strings. Debug searches by hash, and Release
/// by length and then by one character. Both end each branch of the search in the same way:
/// <code>
/// ldloc subject; ldstr "case"; call String.op_Equality; brtrue arm
/// </code>
/// </summary>
internal static class StringSearch
{
    /// <summary>The index at which a search starts in some code, or the length of the code if there is none.</summary>
    public static int StartIn(List<Instruction> code)
    {
        var start = code.FindIndex(StartsSearch);
        var isSearch = start >= 0 && code.Skip(start).Any(IsCase);
        return isSearch ? start : code.Count;
    }

    /// <summary>The strings that a search looks for, in the order of the arms that they lead to.</summary>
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

    private static bool IsCase(Instruction load) =>
        load.Code == Code.Ldstr
        && load.Next?.Callee?.Name == "op_Equality"
        && load.Next.Next?.Code is Code.Brtrue or Code.Brtrue_S or Code.Brfalse or Code.Brfalse_S;

    private static int ArmOf(Instruction load)
    {
        var branch = load.Next.Next;
        var jumpsIfEqual = branch.Code is Code.Brtrue or Code.Brtrue_S;
        return CaseOrder.DestinationOf(jumpsIfEqual ? branch.Targets[0] : branch.Next);
    }
}

using System.Globalization;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Describes which case of one switch leads to which arm. The compiler tests the cases in order of their values, and
/// lays out the arms in order of the source. So if two constants swap values, as the members of an enum can, the same
/// values are tested, and only the order of the destinations shows the change.
/// </summary>
/// <remarks>
/// One object is given the instructions from one sequence point to the next, in order. Its results join the method's
/// operands, by which two builds are compared. If they differ, the method is taken as changed, which can only raise a
/// bound. A case is any test of a variable, its subject, for one constant. Its destination is the IL offset of the arm
/// that runs on a match. Only the order of offsets is used, since their values differ in Debug and Release.
/// </remarks>
internal sealed class CaseOrder
{
    /// <summary>Stands for the offset of every <c>ret</c>, since a Release build copies that instruction.</summary>
    private const int EndOfMethod = int.MaxValue;

    // An endless loop can consist of jumps alone.
    private const int MostStepsFollowed = 64;

    private readonly List<(string Subject, int Destination)> cases = [];

    /// <summary>
    /// Takes the next instruction. For each case that it tests, the result says how many earlier cases of the same
    /// subject have a later destination. So <c>cases 0,1</c> is a jump table whose second arm lies before its first. It
    /// is null if the cases are in order, as is usual, or if there are none.
    /// </summary>
    public string? Add(Instruction instruction)
    {
        var overtaken = new List<int>();
        foreach (var (load, target) in CasesOf(instruction))
        {
            var subject = VariableOf(load);
            var destination = DestinationOf(target);
            if (subject is not null)
            {
                overtaken.Add(cases.Count(earlier => earlier.Subject == subject && earlier.Destination > destination));
                cases.Add((subject, destination));
            }
        }

        return overtaken.Exists(count => count > 0) ? $"cases {string.Join(',', overtaken)}" : null;
    }

    /// <summary>For each value that an instruction tests for: what loads the subject, and where a match goes.</summary>
    private static IEnumerable<(Instruction? Load, Instruction Target)> CasesOf(Instruction test)
    {
        // One value is tested as 'load; ldc value; beq arm', and 0 as 'load; brfalse arm'. With bne.un or brtrue it is
        // a mismatch that jumps, so the arm is the next instruction. Load is null if the code has another form.
        var before = test.Previous;
        switch (test.Code)
        {
            case Code.Switch:
                // A jump table that does not start at 0 is entered as 'load; ldc first; sub; switch'.
                var load = before?.Code == Code.Sub ? before.Previous?.Previous : before;
                return test.Targets.Select(target => (load, target));
            case Code.Beq or Code.Beq_S:
                return [(BeforeConstant(before), test.Targets[0])];
            case Code.Bne_Un or Code.Bne_Un_S:
                return [(BeforeConstant(before), test.Next)];
            case Code.Brfalse or Code.Brfalse_S:
                return [(before, test.Targets[0])];
            case Code.Brtrue or Code.Brtrue_S:
                return [(before, test.Next)];
            default:
                return [];
        }
    }

    /// <summary>The instruction before a constant that ends at the one given, or null if that is no constant.</summary>
    private static Instruction? BeforeConstant(Instruction? last)
    {
        // A small 64-bit constant is loaded as 32 bits, and then widened.
        var load = last?.Code is Code.Conv_I8 or Code.Conv_U8 ? last.Previous : last;
        var isConstant = load?.IntConstant is not null || load?.Code == Code.Ldc_I8;
        return isConstant ? load!.Previous : null;
    }

    /// <summary>
    /// A name for the local or argument that is loaded, or null for any other code, which is no subject.
    /// </summary>
    private static string? VariableOf(Instruction? load)
    {
        if (load?.LoadedLocal is int local)
        {
            return local.ToString(CultureInfo.InvariantCulture);
        }

        if (load is { LoadsArgument: true })
        {
            return $"{load.OpCode.Name} {load.Operand}";
        }

        return null;
    }

    /// <summary>
    /// The offset that control reaches from an instruction, past any jumps and <c>nop</c>s. Debug has more of those
    /// than Release.
    /// </summary>
    public static int DestinationOf(Instruction start)
    {
        var current = start;
        for (var step = 0; step < MostStepsFollowed; step++)
        {
            var next = current.IsJump ? current.Targets[0] : current.Next;
            var doesNoWork = current.IsJump || current.Code == Code.Nop;
            if (!doesNoWork || next is null)
            {
                break;
            }

            current = next;
        }

        return current.Code == Code.Ret ? EndOfMethod : current.Offset;
    }
}

using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>
/// The PDB's sequence points for one method. Each says which statement the code from its IL offset on belongs to, or if
/// it is hidden, that the code belongs to none.
/// </summary>
internal sealed class SequencePointTable
{
    private readonly int[] offsets;

    public SequencePointTable(MethodDefinition method)
    {
        // The sort is stable, and of several points at one offset only the last has any code.
        var sorted = method.DebugInformation.SequencePoints.OrderBy(point => point.Offset).ToArray();
        All =
        [
            .. sorted.Where((point, index) => index + 1 == sorted.Length || sorted[index + 1].Offset != point.Offset),
        ];
        offsets = Array.ConvertAll(All, point => point.Offset);
    }

    /// <summary>The points, in the order of the IL.</summary>
    public SequencePoint[] All { get; }

    /// <summary>The point that starts at an instruction, or null if none does.</summary>
    public SequencePoint? At(Instruction instruction)
    {
        var index = offsets.BinarySearch(instruction.Offset);
        return index < 0 ? null : All[index];
    }
}

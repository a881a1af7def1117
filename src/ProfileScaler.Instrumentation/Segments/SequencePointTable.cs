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
        var points = method.DebugInformation.SequencePoints.ToArray();
        All = AreInStrictOrder(points) ? points : InStrictOrder(points);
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

    // A portable PDB always has them so.
    private static bool AreInStrictOrder(SequencePoint[] points)
    {
        for (var index = 1; index < points.Length; index++)
        {
            if (points[index - 1].Offset >= points[index].Offset)
            {
                return false;
            }
        }

        return true;
    }

    // Of several points at one offset, only the last has any code.
    private static SequencePoint[] InStrictOrder(SequencePoint[] points) =>
        [.. points.GroupBy(point => point.Offset).Select(atOffset => atOffset.Last()).OrderBy(point => point.Offset)];
}

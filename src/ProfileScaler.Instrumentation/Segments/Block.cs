using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>The instructions of one segment. Only a method's first block can be empty.</summary>
/// <param name="Index">Its place among the method's blocks, which is also the index of its segment in the map.</param>
/// <param name="Code">Its instructions, in order.</param>
internal sealed record Block(int Index, ArraySegment<Instruction> Code)
{
    /// <summary>Whether it is jumped to, or a try, a filter or a handler starts or ends where it starts.</summary>
    public bool IsMeetingPoint { get; init; }

    /// <summary>Where it starts in the method's IL, in bytes.</summary>
    public int Offset => Code.Count == 0 ? 0 : Code[0].Offset;

    /// <summary>Its last instruction, or null if it is empty.</summary>
    public Instruction? Last => Code.Count == 0 ? null : Code[^1];
}

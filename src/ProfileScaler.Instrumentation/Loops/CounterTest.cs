using Mono.Cecil.Cil;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Instrumentation.Loops;

/// <summary>The branch that ends a segment, where it jumps if a local compares in some way with a constant.</summary>
/// <param name="Segment">The index of the segment.</param>
/// <param name="Local">The index of the local, which is on the left of the comparison.</param>
/// <param name="JumpsIf">The comparison for which the branch jumps. Otherwise the next segment runs.</param>
/// <param name="Limit">The constant, which is on the right. It is not yet a limit on the loop's trips.</param>
/// <param name="JumpTarget">Where the branch jumps to.</param>
/// <param name="IsWholeSegment">Whether the segment does nothing but make this test.</param>
internal sealed record CounterTest(
    int Segment,
    int Local,
    Comparison JumpsIf,
    long Limit,
    Instruction JumpTarget,
    bool IsWholeSegment
);

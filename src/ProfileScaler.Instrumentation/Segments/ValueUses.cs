using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Placement;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>An instruction that takes a value from the stack.</summary>
/// <param name="User">The instruction.</param>
/// <param name="Operand">
/// The value's place among those that the instruction takes from the stack, where 0 is the one pushed first. For a call
/// of an instance method, 0 is the receiver. This is not an operand in the glossary's sense.
/// </param>
internal readonly record struct ValueUse(Instruction User, int Operand)
{
    /// <summary>Whether a method is called on the value.</summary>
    public bool IsReceiver => Operand == 0 && User.Code != Code.Newobj && User.Callee is { HasThis: true };

    /// <summary>
    /// Whether the value is only dropped, or compared with another or with null. The compiler writes <c>x != null</c>
    /// as <c>ldnull; cgt.un</c>.
    /// </summary>
    public bool IsOnlyLookedAt => User.IsConditionalBranch || User.Code is Code.Pop or Code.Ceq or Code.Cgt_Un;
}

/// <summary>Follows a value along the evaluation stack, down every branch, to the instructions that take it.</summary>
/// <remarks>
/// The walk keeps only the number of values that lie above the one followed. An instruction that takes more than that
/// number takes the value too, and ends that path. A store is such a use, so the value is not followed through
/// variables. Every branch is taken, so no use is missed, and callers can rely on what holds for all the uses.
/// </remarks>
internal static class ValueUses
{
    /// <summary>
    /// The uses of the value that an instruction pushes, and of each copy that <c>dup</c> makes of it. It is empty if
    /// no path takes the value, as when each throws first.
    /// </summary>
    public static List<ValueUse> Of(Instruction producer, MethodDefinition method)
    {
        var uses = new List<ValueUse>();
        var seen = new HashSet<(Instruction, int)>();
        var pending = new Stack<(Instruction? Next, int ValuesAbove)>([(producer.Next, 0)]);
        while (pending.Count > 0)
        {
            // Only damaged code runs off its end, or grows the stack without limit.
            var (instruction, above) = pending.Pop();
            if (instruction is null || above > method.Body.Instructions.Count || seen.Contains((instruction, above)))
            {
                continue;
            }

            seen.Add((instruction, above));
            if (instruction.Code == Code.Dup)
            {
                // The value now has one more above it. If it was on top, that one is its copy, and is followed too.
                pending.Push((instruction.Next, above + 1));
                if (above == 0)
                {
                    pending.Push((instruction.Next, 0));
                }

                continue;
            }

            var taken = StackEffects.Pops(instruction, method);
            if (taken > above)
            {
                uses.Add(new ValueUse(instruction, Operand: taken - 1 - above));
                continue;
            }

            var aboveAfter = above - taken + (StackEffects.Pushes(instruction) ? 1 : 0);
            foreach (var next in SuccessorsOf(instruction))
            {
                pending.Push((next, aboveAfter));
            }
        }

        return uses;
    }

    private static Instruction[] SuccessorsOf(Instruction instruction) =>
        instruction.FallsThrough ? [instruction.Next, .. instruction.Targets] : instruction.Targets;
}

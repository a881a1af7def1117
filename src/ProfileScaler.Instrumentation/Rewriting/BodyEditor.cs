using System.Runtime.InteropServices;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Collects code to add to a method, and then rebuilds the body once. Cecil's own insertion takes time in proportion
/// to the method's length for each instruction added.
/// </summary>
/// <remarks>
/// Branches, exception handlers and debug scopes point at instruction objects. To keep them all right, an instruction
/// object that gets code before it takes on the first added instruction, and what it held moves to a new object.
/// </remarks>
internal sealed class BodyEditor(MethodBody body)
{
    private readonly List<Instruction> prologue = [];
    private readonly Dictionary<Instruction, List<Instruction>> addedBefore = [];
    private readonly Dictionary<Instruction, Instruction> addedAfter = [];

    /// <summary>Adds code that runs once on entry, and not when the method jumps back to its start.</summary>
    public void AddToPrologue(IEnumerable<Instruction> code) => prologue.AddRange(code);

    /// <summary>
    /// Adds code that runs whenever control reaches an instruction, by a jump too. It runs after any code that was
    /// added there earlier, and must not be empty. It must not jump to its own first instruction, since that object
    /// may be given the original instruction to hold.
    /// </summary>
    public void AddBefore(Instruction instruction, IEnumerable<Instruction> code)
    {
        addedBefore.TryAdd(instruction, []);
        addedBefore[instruction].AddRange(code);
    }

    /// <summary>Adds an instruction that runs only when control falls out of another.</summary>
    public void AddAfter(Instruction instruction, Instruction added) => addedAfter[instruction] = added;

    /// <summary>Rebuilds the body with all that was added. Call it only once.</summary>
    public void Apply()
    {
        var first = body.Instructions[0];
        var addedCount = prologue.Count + addedBefore.Values.Sum(added => added.Count) + addedAfter.Count;
        var code = new List<Instruction>(body.Instructions.Count + addedCount);
        code.AddRange(prologue);
        foreach (var instruction in body.Instructions)
        {
            code.Add(instruction);
            if (addedBefore.TryGetValue(instruction, out var added))
            {
                // After the swap, the old object holds the first added instruction, and added[0] holds the old one.
                Swap(instruction, added[0]);
                code.AddRange(CollectionsMarshal.AsSpan(added)[1..]);
                code.Add(added[0]);
            }

            if (addedAfter.TryGetValue(instruction, out var next))
            {
                code.Add(next);
            }
        }

        if (prologue.Count > 0)
        {
            KeepFirst(first, code);
        }

        body.Instructions.Clear();
        body.Instructions.Capacity = code.Count;
        code.ForEach(body.Instructions.Add);
        BranchSizes.Fit(code);
    }

    private static void Swap(Instruction left, Instruction right)
    {
        (left.OpCode, right.OpCode) = (right.OpCode, left.OpCode);
        (left.Operand, right.Operand) = (right.Operand, left.Operand);
    }

    /// <summary>
    /// Debug information expects the method's first instruction object to stay first. So it changes places with the
    /// start of the prologue, and the jumps and try blocks that began at it are pointed past the prologue.
    /// </summary>
    private void KeepFirst(Instruction first, List<Instruction> code)
    {
        // The prologue fills the first places, so 'first' is at prologue.Count. After the swap it holds the start of
        // the prologue, and the other object holds what 'first' held.
        var afterPrologue = code[0];
        Swap(first, afterPrologue);
        code[prologue.Count] = afterPrologue;
        code[0] = first;

        foreach (var jump in code)
        {
            if (jump.Operand is Instruction[] targets)
            {
                jump.Operand = Array.ConvertAll(targets, target => target == first ? afterPrologue : target);
            }
            else if (jump.Operand == first)
            {
                jump.Operand = afterPrologue;
            }
        }

        foreach (var handler in body.ExceptionHandlers.Where(handler => handler.TryStart == first))
        {
            handler.TryStart = afterPrologue;
        }
    }
}

using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>Finds the methods that no stack trace can show: they cannot throw, run no static constructor, and call only their own kind.</summary>
internal static class QuietMethods
{
    private const int LargestBytes = 256;
    private const int DeepestCalls = 8;

    /// <summary>The quiet methods that other counted methods call, each after those that it calls.</summary>
    public static List<MethodBlocks> Among(IReadOnlyList<MethodBlocks> methods)
    {
        var called = methods
            .SelectMany(method => method.Method.Body.Instructions)
            .Select(Callee)
            .OfType<MethodDefinition>()
            .ToHashSet();
        var candidates = methods.Where(method => called.Contains(method.Method) && IsPlain(method.Method)).ToList();
        var (found, quiet) = (new List<MethodBlocks>(), new HashSet<MethodDefinition>());
        for (var (round, known) = (0, -1); round < DeepestCalls && found.Count > known; round++)
        {
            known = found.Count;
            foreach (
                var method in candidates.Where(method => !quiet.Contains(method.Method) && CannotThrow(method, quiet))
            )
            {
                found.Add(method);
                quiet.Add(method.Method);
            }
        }

        return found;
    }

    /// <summary>
    /// The method of this module that an instruction calls, if a static copy could take the call.
    /// With arguments above it on the stack, a receiver is out of reach of a null check.
    /// </summary>
    public static MethodDefinition? Callee(Instruction instruction) =>
        instruction
            is {
                Code: Code.Call or Code.Newobj or Code.Callvirt,
                Operand: MethodDefinition callee,
                Previous: not { IsPrefix: true }
            }
        && (
            instruction.Code != Code.Callvirt
            || callee is { IsVirtual: false, HasParameters: false, DeclaringType.IsValueType: false }
        )
            ? callee
            : null;

    private static bool CannotThrow(MethodBlocks method, HashSet<MethodDefinition> quiet) =>
        new Hazards(method.Method, quiet) is var hazards
        && method.Blocks.TrueForAll(block => hazards.SafeLength(block) == block.Code.Count && !LoopsBack(block));

    // A loop may never end, and a thread that is stuck in one does show in a stack trace.
    private static bool LoopsBack(Block block) =>
        block.Last is { } last && last.Targets.Any(target => target.Offset <= last.Offset);

    private static bool IsPlain(MethodDefinition method) =>
        method
            is {
                ImplAttributes: MethodImplAttributes.IL or MethodImplAttributes.AggressiveInlining,
                HasGenericParameters: false,
                CallingConvention: MethodCallingConvention.Default
            }
        && method.Body is { HasExceptionHandlers: false, CodeSize: <= LargestBytes }
        && method.DeclaringType is { HasGenericParameters: false, IsInterface: false, Name: not "<Module>" } type
        && (!method.IsConstructor || (type.IsValueType && method.HasThis))
        && (type.IsBeforeFieldInit || !Hazards.HasStaticConstructor(type));
}

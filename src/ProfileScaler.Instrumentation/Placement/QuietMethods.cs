using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Finds the quiet methods. A method is quiet if it is sure to return without throwing: it has no instruction that may
/// throw and no loop, it runs no static constructor, and it calls only other quiet methods.
/// </summary>
/// <remarks>
/// <para>
/// Each quiet method is given a twin: a static copy that is handed its caller's counters, and so saves the cost of
/// fetching them on entry. Calls from counted methods go to the twin. The program must not notice this, and it will
/// not see the twin in an exception's stack trace, since nothing in a quiet method throws.
/// </para>
/// <para>
/// The set starts empty, and a method joins it only after all that it calls have joined, so no recursive method is
/// quiet. Missing a quiet method costs only speed. The technique is the project's own; see docs/architecture.md.
/// </para>
/// </remarks>
internal static class QuietMethods
{
    /// <summary>The size of the largest method that is copied, in bytes of IL.</summary>
    private const int MaxCodeSize = 256;

    /// <summary>The limit on passes over the candidates. Each pass finds at least one more level of callers.</summary>
    private const int MaxPasses = 8;

    /// <summary>The quiet methods that counted methods call. Each comes after the methods that it calls.</summary>
    public static List<MethodBlocks> Among(IReadOnlyList<MethodBlocks> methods)
    {
        var candidates = Candidates(methods);
        var quiet = new HashSet<MethodDefinition>();
        var calleesFirst = new List<MethodBlocks>();
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var countBefore = quiet.Count;
            foreach (var candidate in candidates)
            {
                if (!quiet.Contains(candidate.Method) && AlwaysReturns(candidate, quiet))
                {
                    quiet.Add(candidate.Method);
                    calleesFirst.Add(candidate);
                }
            }

            if (quiet.Count == countBefore)
            {
                break;
            }
        }

        return calleesFirst;
    }

    /// <summary>
    /// The method of this module that an instruction calls, if a call to a static copy could stand in for the
    /// instruction. Otherwise null.
    /// </summary>
    public static MethodDefinition? RedirectableCallee(Instruction instruction)
    {
        if (instruction.Operand is not MethodDefinition callee)
        {
            return null;
        }

        // A prefix, such as 'tail.' or 'constrained.', changes what the call means.
        if (instruction.Previous is { IsPrefix: true })
        {
            return null;
        }

        var canRedirect = instruction.Code switch
        {
            Code.Call or Code.Newobj => true,
            Code.Callvirt => CanReplaceCallvirt(callee),
            _ => false,
        };
        return canRedirect ? callee : null;
    }

    // A callvirt throws if its object is null, so the caller of a twin has to make that check itself. It can do so only
    // when the object is on top of the stack, with no arguments above it.
    private static bool CanReplaceCallvirt(MethodDefinition callee) =>
        !callee.IsVirtual && !callee.HasParameters && !callee.DeclaringType.IsValueType;

    /// <summary>The methods that could have a twin, and have a call that could go to it.</summary>
    private static List<MethodBlocks> Candidates(IReadOnlyList<MethodBlocks> methods)
    {
        var instructions = methods.SelectMany(method => method.Method.Body.Instructions);
        var called = instructions.Select(RedirectableCallee).OfType<MethodDefinition>().ToHashSet();
        return [.. methods.Where(method => called.Contains(method.Method) && CanHaveTwin(method.Method))];
    }

    private static bool AlwaysReturns(MethodBlocks method, HashSet<MethodDefinition> quiet)
    {
        var hazards = new Hazards(method.Method, quiet);
        foreach (var block in method.Blocks)
        {
            var mayThrow = hazards.SafeLength(block) < block.Code.Count;
            if (mayThrow || JumpsBack(block))
            {
                return false;
            }
        }

        return true;
    }

    // A loop may never end, and a thread that is stuck in one does show in a stack trace.
    private static bool JumpsBack(Block block)
    {
        var last = block.Last;
        return last is not null && last.Targets.Any(target => target.Offset <= last.Offset);
    }

    /// <summary>Whether the method is small, and a static copy in a nested class would behave as it does.</summary>
    private static bool CanHaveTwin(MethodDefinition method)
    {
        // Any other flag, such as Synchronized or NoInlining, asks for behaviour that the copy would not have.
        if (method.ImplAttributes is not (MethodImplAttributes.IL or MethodImplAttributes.AggressiveInlining))
        {
            return false;
        }

        if (method.HasGenericParameters || method.CallingConvention != MethodCallingConvention.Default)
        {
            return false;
        }

        if (method.Body.HasExceptionHandlers || method.Body.CodeSize > MaxCodeSize)
        {
            return false;
        }

        var type = method.DeclaringType;
        if (type.HasGenericParameters || type.IsInterface || type.Name == "<Module>")
        {
            return false;
        }

        // A struct can be constructed in a local, but an object of a class comes only from its real constructor.
        var constructsStruct = type.IsValueType && method.HasThis;
        if (method.IsConstructor && !constructsStruct)
        {
            return false;
        }

        // Unless the type is marked beforefieldinit, calling one of its methods runs its static constructor.
        return type.IsBeforeFieldInit || !Hazards.HasStaticConstructor(type);
    }
}

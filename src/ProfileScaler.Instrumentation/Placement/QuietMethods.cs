using Mono.Cecil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Placement;

/// <summary>
/// Finds the quiet methods. A method is quiet if it is sure to return without throwing: it has no instruction that may
/// throw and no loop, it runs no static constructor, and it calls only other quiet methods.
/// </summary>
/// <remarks>
/// The set starts empty, and a method joins it only after all that it calls have joined, so no recursive method is
/// quiet. Missing a quiet method costs only a probe. The technique is the project's own.
/// <para>
/// A call of a quiet method is no hazard, so the count of the segment after it can be derived. A method that was
/// wrongly called quiet would credit that segment when it never ran.
/// </para>
/// </remarks>
internal sealed class QuietMethods
{
    /// <summary>Larger methods are seldom quiet, and are not examined. The size is in bytes of IL.</summary>
    private const int MaxCodeSize = 256;

    /// <summary>The limit on passes over the candidates. Each pass finds at least one more level of callers.</summary>
    private const int MaxPasses = 8;

    /// <summary>The methods that are quiet if all their callees are.</summary>
    private readonly List<(MethodDefinition Method, MethodDefinition[] Callees)> candidates = [];

    /// <summary>Examines one method, given the finder of its hazards. None of its instructions is kept.</summary>
    public void Consider(MethodBlocks method, Hazards hazards)
    {
        if (IsCandidate(method.Method) && !method.Blocks.Exists(block => JumpsBack(block) || hazards.AnyIn(block)))
        {
            candidates.Add((method.Method, Hazards.CalleesIn(method.Instructions)));
        }
    }

    /// <summary>The quiet ones among the methods that were examined.</summary>
    public HashSet<MethodDefinition> Find()
    {
        var quiet = new HashSet<MethodDefinition>();
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var countBefore = quiet.Count;
            foreach (var (method, callees) in candidates)
            {
                if (Array.TrueForAll(callees, quiet.Contains))
                {
                    quiet.Add(method);
                }
            }

            if (quiet.Count == countBefore)
            {
                break;
            }
        }

        return quiet;
    }

    // A jump back makes a loop, which may never end.
    private static bool JumpsBack(Block block)
    {
        var last = block.Last;
        return last is not null && last.Targets.Any(target => target.Offset <= last.Offset);
    }

    /// <summary>Whether a call of the method does nothing but run its instructions, and those are few.</summary>
    private static bool IsCandidate(MethodDefinition method)
    {
        // Any other flag may ask for more. Synchronized, for one, waits for a lock.
        if (method.ImplAttributes is not (MethodImplAttributes.IL or MethodImplAttributes.AggressiveInlining))
        {
            return false;
        }

        // Generic code can make the runtime load types at the call, which may fail. Unusual calls are not examined.
        if (method.HasGenericParameters || method.CallingConvention != MethodCallingConvention.Default)
        {
            return false;
        }

        if (method.Body.HasExceptionHandlers || method.Body.CodeSize > MaxCodeSize)
        {
            return false;
        }

        // A call into a generic type or an interface may need a look-up at run time, which can fail. A call into the
        // global type may first run the module's initialisers, which can throw.
        var type = method.DeclaringType;
        if (type.HasGenericParameters || type.IsInterface || type.Name == "<Module>")
        {
            return false;
        }

        // Creating an object of a class takes memory, which may run out.
        var constructsStruct = type.IsValueType && method.HasThis;
        if (method.IsConstructor && !constructsStruct)
        {
            return false;
        }

        // Unless the type is marked beforefieldinit, calling one of its methods runs its static constructor. If it is
        // so marked, using a static field does, and that is a hazard of the method's body.
        return type.IsBeforeFieldInit || !Hazards.HasStaticConstructor(type);
    }
}

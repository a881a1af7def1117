using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Finds the new delegates that are the last argument of a call and go nowhere else, as in <c>Any(x =&gt; ...)</c>.
/// The C# compiler emits one of three patterns, since it may keep the delegate in a field, its cache, for next time:
/// <code>
/// No cache:        ldftn M; newobj D; call Receiver
/// Static cache:    ldsfld cache; dup; brtrue L; ... ldftn M; newobj D; dup; stsfld cache; L: call Receiver
/// Instance cache:  ldfld cache; dup; brtrue L; ... ldftn M; newobj D; dup; stloc t; stfld cache; ldloc t;
///                  L: call Receiver
/// </code>
/// The receiver, in this file, is the call that is given the delegate, and not the object that a call is made on.
/// </summary>
/// <remarks>
/// A match says that this parameter is given this one delegate and no other, so it must be certain. Any other code is
/// left unmatched. The call is then taken to be given any delegate of its parameter's type, which can only raise a
/// bound.
/// </remarks>
internal static class DelegateArguments
{
    /// <summary>The instruction that takes a new delegate from the stack, and any cache filled on the way.</summary>
    private readonly record struct Use(Instruction? Consumer, FieldReference? Cache);

    /// <summary>For each matching <c>ldftn</c> or <c>ldvirtftn</c>, the call that receives the delegate.</summary>
    public static Dictionary<Instruction, Instruction> In(MethodBody body)
    {
        var receivers = new Dictionary<Instruction, Instruction>();
        var addressLoads = body.Instructions.Where(LoadsAddressForDelegate).ToList();
        if (addressLoads.Count == 0)
        {
            return receivers;
        }

        var jumpsTo = JumpsByTarget(body);
        foreach (var addressLoad in addressLoads)
        {
            var receiver = ReceiverOf(creation: addressLoad.Next, jumpsTo);
            if (receiver is not null)
            {
                receivers.Add(addressLoad, receiver);
            }
        }

        return receivers;
    }

    // A delegate's constructor takes an object and an address. One that takes a function pointer is another type's.
    private static bool LoadsAddressForDelegate(Instruction instruction) =>
        instruction.Code is Code.Ldftn or Code.Ldvirtftn
        && instruction.Next is { Code: Code.Newobj, Callee.Parameters: [_, { ParameterType.Name: nameof(IntPtr) }] };

    private static ILookup<Instruction, Instruction> JumpsByTarget(MethodBody body)
    {
        var pairs = body.Instructions.SelectMany(jump => jump.Targets, (jump, target) => (Jump: jump, Target: target));
        return pairs.ToLookup(pair => pair.Target, pair => pair.Jump);
    }

    /// <summary>The call that takes the delegate from a <c>newobj</c>, or null if no pattern matches.</summary>
    private static Instruction? ReceiverOf(Instruction creation, ILookup<Instruction, Instruction> jumpsTo)
    {
        // The value on top of the stack at a call is its last argument, provided that it takes any.
        var (consumer, cache) = UseOf(creation);
        if (consumer?.Callee is not { HasParameters: true })
        {
            return null;
        }

        // A jump could bring another delegate to the same call. The only one allowed brings this one from its cache.
        var jumps = JumpsInto(creation, consumer, jumpsTo);
        if (cache is null)
        {
            return jumps.Count == 0 ? consumer : null;
        }

        var onlyJumpIsFromCache = jumps.Count == 1 && JumpsIfCached(jumps[0], cache);
        return IsCompilerCache(cache) && onlyJumpIsFromCache ? consumer : null;
    }

    private static Use UseOf(Instruction creation)
    {
        var first = creation.Next;
        if (first?.Code != Code.Dup)
        {
            return new Use(first, Cache: null);
        }

        // A static cache is filled by 'dup; stsfld cache'.
        var second = first.Next;
        if (second?.Code == Code.Stsfld)
        {
            return new Use(second.Next, second.StoredField);
        }

        // An instance cache is filled by 'dup; stloc t; stfld cache; ldloc t'.
        var temporary = second?.StoredLocal;
        var third = second?.Next;
        if (temporary is not null && third?.Code == Code.Stfld && third.Next.LoadedLocal == temporary)
        {
            return new Use(third.Next.Next, third.StoredField);
        }

        return new Use(first, Cache: null);
    }

    /// <summary>The jumps that land on any instruction from the first to the last, both included.</summary>
    private static List<Instruction> JumpsInto(
        Instruction first,
        Instruction last,
        ILookup<Instruction, Instruction> jumpsTo
    )
    {
        var jumps = new List<Instruction>();
        for (var instruction = first; instruction != last.Next; instruction = instruction.Next)
        {
            jumps.AddRange(jumpsTo[instruction]);
        }

        return jumps;
    }

    // A field of the user's could be read elsewhere. The compiler caches lambdas in fields named <>9__, and method
    // groups in a class named <>O.
    private static bool IsCompilerCache(FieldReference cache) =>
        cache.Name.StartsWith("<>9__", StringComparison.Ordinal)
        || cache.DeclaringType.Name.StartsWith("<>O", StringComparison.Ordinal);

    /// <summary>Whether a jump ends the pattern <c>load cache; dup; brtrue</c>.</summary>
    private static bool JumpsIfCached(Instruction jump, FieldReference cache)
    {
        if (jump.Code is not (Code.Brtrue or Code.Brtrue_S) || jump.Previous?.Code != Code.Dup)
        {
            return false;
        }

        var load = jump.Previous.Previous;
        return load?.Operand is FieldReference field && field.FullName == cache.FullName;
    }
}

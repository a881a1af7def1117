using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Finds the new delegates that are the last argument of a call, and go nowhere else.</summary>
internal static class DelegateArguments
{
    /// <summary>Each instruction that takes a method's address, with the call that receives the delegate.</summary>
    public static Dictionary<Instruction, Instruction> In(MethodBody body)
    {
        var created = body
            .Instructions.Where(instruction =>
                instruction is { Code: Code.Ldftn or Code.Ldvirtftn, Next.Code: Code.Newobj }
            )
            .ToList();
        var jumps = (created.Count == 0 ? [] : body.Instructions)
            .SelectMany(jump => jump.Targets, (jump, target) => (jump, target))
            .ToLookup(entry => entry.target, entry => entry.jump);
        return created
            .Select(address => (address, call: Receiver(address.Next, jumps)))
            .Where(entry => entry.call?.Callee is { HasParameters: true })
            .ToDictionary(entry => entry.address, entry => entry.call!);
    }

    private static Instruction? Receiver(Instruction creation, ILookup<Instruction, Instruction> jumps)
    {
        var (cache, call) = creation.Next switch
        {
            { Code: Code.Dup, Next: { Code: Code.Stsfld } store } => (store.StoredField, store.Next),
            { Code: Code.Dup, Next: { StoredLocal: { } copy, Next: { Code: Code.Stfld } store } }
                when store.Next.LoadedLocal == copy => (store.StoredField, store.Next.Next),
            var next => (null, next),
        };

        // Any other jump could bring another delegate to the same call.
        var arrivals = new List<Instruction>();
        for (var passed = creation; passed is not null && passed != call?.Next; passed = passed.Next)
        {
            arrivals.AddRange(jumps[passed]);
        }

        return (
            cache is null ? arrivals.Count == 0 : IsCompilers(cache) && arrivals is [var hit] && IsHitOf(cache, hit)
        )
            ? call
            : null;
    }

    private static bool IsCompilers(FieldReference cache) =>
        cache.Name.StartsWith("<>9__", StringComparison.Ordinal)
        || cache.DeclaringType.Name.StartsWith("<>O", StringComparison.Ordinal);

    private static bool IsHitOf(FieldReference cache, Instruction jump) =>
        jump
            is {
                Code: Code.Brtrue or Code.Brtrue_S,
                Previous: { Code: Code.Dup, Previous.Operand: FieldReference read }
            }
        && read.FullName == cache.FullName;
}

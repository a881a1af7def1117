using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Finds the constants that a method only stores in a variable which nothing reads. Debug keeps such a store for the
/// debugger's sake, and Release drops it. No value of the constant can change what the method does.
/// </summary>
internal sealed class DeadStores(MethodBlocks blocks)
{
    /// <summary>The name of a state machine's field for a local is <c>&lt;name&gt;5__1</c>.</summary>
    private const string MarkOfHoistedLocal = ">5__";

    private readonly MethodDefinition method = blocks.Method;
    private bool? hasAny;

    /// <summary>Most methods have no such store, and then no constant need be followed.</summary>
    private bool HasAny => hasAny ??= Array.Exists(blocks.Instructions, IsDeadStore);

    private HashSet<int> ReadLocals => field ??= LocalsReadBy(blocks.Instructions);

    /// <summary>The fields that the method's type reads. They are needed only for a state machine.</summary>
    private HashSet<string> ReadFields => field ??= FieldsReadBy(method.DeclaringType);

    /// <summary>Whether an instruction loads a constant that goes nowhere but into such variables.</summary>
    public bool IsUnusedConstant(Instruction load)
    {
        var isConstant = load.IntConstant is not null || load.Operand is string or long or float or double;
        return isConstant && HasAny && AllUsers(load, user => IsDeadStore(user) || WidensForDeadStore(user));
    }

    private static HashSet<int> LocalsReadBy(Instruction[] code)
    {
        var locals = code.Select(each => each.LoadedLocal ?? each.AddressedLocal);
        return [.. locals.Where(local => local is not null).Select(local => local!.Value)];
    }

    private static HashSet<string> FieldsReadBy(TypeDefinition type)
    {
        var code = type.Methods.Where(each => each.HasBody).SelectMany(each => each.Body.Instructions);
        var reads = code.Where(each => each.StoredField is null).Select(each => each.Operand).OfType<FieldReference>();
        return [.. reads.Select(read => read.Name)];
    }

    private bool AllUsers(Instruction producer, Func<Instruction, bool> holds)
    {
        var uses = ValueUses.Of(producer, method);
        return uses.Count > 0 && uses.TrueForAll(use => holds(use.User));
    }

    // A small 64-bit constant is loaded as 32 bits, and then widened.
    private bool WidensForDeadStore(Instruction user) =>
        user.Code is Code.Conv_I8 or Code.Conv_U8 && AllUsers(user, IsDeadStore);

    private bool IsDeadStore(Instruction store)
    {
        if (store.StoredLocal is int local)
        {
            return !ReadLocals.Contains(local);
        }

        return store.StoredField is { } target && IsOwnHoistedLocal(target) && !ReadFields.Contains(target.Name);
    }

    private bool IsOwnHoistedLocal(FieldReference target) =>
        target.Name.Contains(MarkOfHoistedLocal, StringComparison.Ordinal)
        && target.DeclaringType.GetElementType().FullName == method.DeclaringType.FullName;
}

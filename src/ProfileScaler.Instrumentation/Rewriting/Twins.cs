using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Copies of the quiet methods that take the caller's slab as a last argument, and leave the counting of their entry to it.
/// A twin has the same counters as its original, which stays for callers outside and for reflection.
/// </summary>
internal sealed class Twins
{
    private const int InlinedBytes = 48;

    private readonly Dictionary<MethodDefinition, MethodDefinition> creators = [];
    private readonly Dictionary<TypeDefinition, TypeDefinition> homes = [];
    private readonly MethodDefinition fetchSlab;
    private FieldDefinition? anyField;

    /// <summary>It must run before any method is rewritten.</summary>
    public Twins(IEnumerable<MethodBlocks> quiet, MethodDefinition fetchSlab)
    {
        this.fetchSlab = fetchSlab;
        Copies = quiet.ToDictionary(method => method.Method, Copy);
    }

    /// <summary>Each twin, not yet given its probes, by its original.</summary>
    public Dictionary<MethodDefinition, (MethodDefinition Method, List<Block> Blocks)> Copies { get; }

    public Instruction CallOf(MethodDefinition callee, bool creates) =>
        Instruction.Create(OpCodes.Call, creates ? CreatorOf(callee) : Copies[callee].Method);

    /// <summary>Throws in the caller if the object on the stack is null, as <c>callvirt</c> would. It takes a field's address, and reads nothing.</summary>
    public Instruction[] NullCheck()
    {
        if (anyField is null)
        {
            var holder = Nest(fetchSlab.DeclaringType, "<ProfileScaler>AnyObject", TypeAttributes.Abstract);
            holder.Fields.Add(
                anyField = new FieldDefinition("First", FieldAttributes.Assembly, fetchSlab.Module.TypeSystem.Byte)
            );
        }

        return
        [
            Instruction.Create(OpCodes.Dup),
            Instruction.Create(OpCodes.Ldflda, anyField),
            Instruction.Create(OpCodes.Pop),
        ];
    }

    private (MethodDefinition, List<Block>) Copy(MethodBlocks original)
    {
        var (method, type) = (original.Method, original.Method.DeclaringType);
        var twin = Declare(
            method,
            method.ReturnType,
            method.HasThis
                ? type.IsValueType
                    ? new ByReferenceType(type)
                    : type
                : null
        );
        twin.AggressiveInlining = method.AggressiveInlining || method.Body.CodeSize <= InlinedBytes;
        twin.Body.InitLocals = method.Body.InitLocals;
        foreach (var local in method.Body.Variables)
        {
            twin.Body.Variables.Add(new VariableDefinition(local.VariableType));
        }

        var copies = method.Body.Instructions.ToDictionary(instruction => instruction, Emit.CopyOf);
        Instruction[] code = [.. method.Body.Instructions.Select(instruction => copies[instruction])];
        foreach (var copy in code)
        {
            copy.Operand = copy.Operand switch
            {
                Instruction target => copies[target],
                Instruction[] targets => Array.ConvertAll(targets, target => copies[target]),
                VariableDefinition local => twin.Body.Variables[local.Index],
                ParameterDefinition parameter => twin.Parameters[
                    parameter == method.Body.ThisParameter ? 0 : parameter.Sequence
                ],
                var other => other,
            };
            twin.Body.Instructions.Add(copy);
        }

        return (
            twin,
            original.Blocks.ConvertAll(block =>
                block with
                {
                    Code = new ArraySegment<Instruction>(code, block.Code.Offset, block.Code.Count),
                }
            )
        );
    }

    /// <summary>Stands for <c>new</c> on a struct: runs the constructor's twin on a local, and returns it.</summary>
    private MethodDefinition CreatorOf(MethodDefinition constructor)
    {
        if (!creators.TryGetValue(constructor, out var creator))
        {
            var value = new VariableDefinition(constructor.DeclaringType);
            creator = creators[constructor] = Declare(constructor, constructor.DeclaringType, receiver: null);
            (creator.AggressiveInlining, creator.Body.InitLocals) = (true, true);
            creator.Body.Variables.Add(value);
            Instruction[] code =
            [
                Instruction.Create(OpCodes.Ldloca_S, value),
                .. creator.Parameters.Select(Emit.LoadArgument),
                CallOf(constructor, creates: false),
                Emit.LoadLocal(value),
                Instruction.Create(OpCodes.Ret),
            ];
            Array.ForEach(code, creator.Body.Instructions.Add);
        }

        return creator;
    }

    // A nested class reaches private members, and keeps the twins out of the type's own list of methods.
    private MethodDefinition Declare(MethodDefinition method, TypeReference returnType, TypeReference? receiver)
    {
        if (!homes.TryGetValue(method.DeclaringType, out var home))
        {
            home = homes[method.DeclaringType] = Nest(
                method.DeclaringType,
                "<ProfileScaler>Twins",
                TypeAttributes.Abstract | TypeAttributes.Sealed
            );
        }

        var twin = new MethodDefinition(
            $"{method.Name.TrimStart('.')}|{home.Methods.Count}",
            MethodAttributes.Assembly | MethodAttributes.Static | MethodAttributes.HideBySig,
            returnType
        );
        foreach (
            var parameter in method
                .Parameters.Select(parameter => parameter.ParameterType)
                .Prepend(receiver)
                .Append(fetchSlab.ReturnType)
                .OfType<TypeReference>()
        )
        {
            twin.Parameters.Add(new ParameterDefinition(parameter));
        }

        home.Methods.Add(twin);
        return twin;
    }

    // It is marked as the compiler's, like the hook, so that programs which scan types pass over it.
    private TypeDefinition Nest(TypeDefinition outer, string name, TypeAttributes kind)
    {
        var hook = fetchSlab.DeclaringType;
        var type = new TypeDefinition(
            "",
            name,
            kind | TypeAttributes.NestedAssembly | TypeAttributes.BeforeFieldInit,
            hook.BaseType
        );
        type.CustomAttributes.Add(new CustomAttribute(hook.CustomAttributes[0].Constructor));
        outer.NestedTypes.Add(type);
        return type;
    }
}

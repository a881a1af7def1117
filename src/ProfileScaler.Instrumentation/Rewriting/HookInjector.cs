using System.Runtime.CompilerServices;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Gives a module its own copy of <see cref="ModuleHook"/>, which carries the map and the recorder.</summary>
internal static class HookInjector
{
    public const string TypeName = "<ProfileScaler>Counters";

    private static readonly byte[] RuntimeImage = ReadRuntimeImage();

    /// <summary>Adds the hook, and returns its method that fetches the current thread's slab.</summary>
    public static MethodDefinition Inject(ModuleDefinition module) =>
        Add(typeof(ModuleHook), module, TypeName).Methods.Single(method => method.Name == nameof(ModuleHook.Slab));

    /// <summary>Gives a hook what it carries.</summary>
    public static void Fill(TypeDefinition hook, PackedMap map, IEnumerable<(int From, int To)> derivations)
    {
        Returns(hook, "SegmentCount", Emit.Constant(map.Map.SegmentCount));
        Returns(hook, "MapId", Instruction.Create(OpCodes.Ldstr, map.Id));
        Returns(hook, "Map", NewArray(hook, "Map", map.Bytes));

        // An array initialiser cannot be empty, so one spare byte follows.
        Returns(
            hook,
            "Derivations",
            NewArray(
                hook,
                "Derivations",
                [.. derivations.SelectMany(pair => new[] { pair.From, pair.To }).SelectMany(BitConverter.GetBytes), 0]
            )
        );
    }

    /// <summary>Copies one of the recorder's templates into a module, and has its <c>RuntimeImage</c> method return the recorder.</summary>
    public static TypeDefinition Add(Type template, ModuleDefinition module, string name)
    {
        using var runtime = ModuleDefinition.ReadModule(new MemoryStream(RuntimeImage));
        var hook = TypeCloner.Clone(runtime.GetType(template.FullName), module, name);
        hook.CustomAttributes.Add(
            new CustomAttribute(
                new MethodReference(".ctor", module.TypeSystem.Void, CoreType(hook, typeof(CompilerGeneratedAttribute)))
                {
                    HasThis = true,
                }
            )
        );
        Returns(hook, "RuntimeImage", NewArray(hook, "Runtime", RuntimeImage));
        return hook;
    }

    private static void Returns(TypeDefinition hook, string name, params Instruction[] value)
    {
        var method = hook.Methods.Single(candidate => candidate.Name == name);
        method.Body = new MethodBody(method);
        Array.ForEach([.. value, Instruction.Create(OpCodes.Ret)], method.Body.Instructions.Add);
    }

    // Stored as a compiler stores an array initialiser. A resource would show up in programs that list their own.
    private static Instruction[] NewArray(TypeDefinition hook, string name, byte[] bytes)
    {
        var module = hook.Module;
        var layout = new TypeDefinition(
            "",
            $"{TypeName}{name}",
            TypeAttributes.NestedPrivate | TypeAttributes.ExplicitLayout | TypeAttributes.Sealed,
            CoreType(hook, typeof(ValueType))
        )
        {
            PackingSize = 1,
            ClassSize = bytes.Length,
        };
        var data = new FieldDefinition(
            $"{name}Bytes",
            FieldAttributes.Private | FieldAttributes.Static | FieldAttributes.InitOnly,
            layout
        )
        {
            InitialValue = bytes,
        };
        hook.NestedTypes.Add(layout);
        hook.Fields.Add(data);

        var initialize = new MethodReference(
            nameof(RuntimeHelpers.InitializeArray),
            module.TypeSystem.Void,
            CoreType(hook, typeof(RuntimeHelpers))
        );
        initialize.Parameters.Add(new ParameterDefinition(CoreType(hook, typeof(Array))));
        initialize.Parameters.Add(new ParameterDefinition(CoreType(hook, typeof(RuntimeFieldHandle))));
        return
        [
            Emit.Constant(bytes.Length),
            Instruction.Create(OpCodes.Newarr, module.TypeSystem.Byte),
            Instruction.Create(OpCodes.Dup),
            Instruction.Create(OpCodes.Ldtoken, data),
            Instruction.Create(OpCodes.Call, initialize),
        ];
    }

    private static TypeReference CoreType(TypeDefinition hook, Type type) =>
        new(type.Namespace, type.Name, hook.Module, hook.BaseType.Scope, type.IsValueType);

    private static byte[] ReadRuntimeImage()
    {
        using var resource = typeof(HookInjector).Assembly.GetManifestResourceStream("ProfileScaler.Runtime.dll")!;
        var image = new byte[resource.Length];
        resource.ReadExactly(image);
        return image;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Runtime;
using ProfileScaler.Runtime.Hooks;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// A hook that has been added to an assembly: a copy of some templates, such as <see cref="ModuleHook"/>, together
/// with <see cref="RecorderLoader"/>, <see cref="RecorderOnDisk"/> and the data that they return.
/// </summary>
/// <remarks>
/// A program must find no new types or resources in its assembly. So the members go into <c>&lt;Module&gt;</c>, the
/// global type that every module has and reflection does not list, and the data goes into string literals. Only data
/// for which the module has no room there takes a type of its own.
/// <para>
/// A template is a static class of the Runtime assembly whose members are copied. Some of its methods are placeholders
/// for data, such as the map, and <c>Returns</c> gives each of those a body that returns a fixed value.
/// </para>
/// </remarks>
internal sealed class InjectedHook
{
    /// <summary>What the name of everything added starts with, in this release and all earlier ones.</summary>
    public const string Prefix = "<ProfileScaler>";

    /// <summary>
    /// The most bytes of string literals in a module, since a literal's token has 24 bits for its offset.
    /// </summary>
    private const int MostLiteralBytes = 1 << 24;

    /// <summary>Room that is kept for the short literals of the hook, and for the names of tests.</summary>
    private const int SpareLiteralBytes = 1 << 20;

    private readonly ModuleDefinition module;
    private readonly TypeDefinition global;
    private int literalBytesLeft;

    /// <summary>Adds a hook to an assembly.</summary>
    public InjectedHook(LoadedModule loaded, RecorderForm form, params Type[] hooks)
    {
        module = loaded.Module;
        // The global type is always a module's first.
        global = module.Types[0];
        literalBytesLeft = MostLiteralBytes - SpareLiteralBytes - loaded.LiteralBytes;

        using var runtime = RecorderFile.Portable.Read();
        Type[] templateTypes = [.. hooks, typeof(RecorderLoader), typeof(RecorderOnDisk)];
        var templates = templateTypes.Select(type => runtime.GetType(type.FullName)).ToList();
        TemplateCopier.Copy(templates, global, Prefix);

        // The program's own tests may check which types its IL depends on, and would see the probes' calls. Such tools
        // pass over calls to a type that is marked as generated.
        MarkAsGenerated(global);

        if (form == RecorderForm.Linked)
        {
            LinkRecorder(runtime);
        }
        else
        {
            var recorder = RecorderFile.For(module);
            Returns(nameof(RecorderOnDisk.RecorderEntryToken), recorder.EntryToken);
            Returns(nameof(RecorderOnDisk.RecorderFileName), recorder.Name);
            Returns(nameof(RecorderOnDisk.RecorderImage), recorder.Image);
        }
    }

    /// <summary>The copy of one of the templates' methods.</summary>
    public MethodDefinition Method(string name) => global.Methods.Single(method => method.Name == Prefix + name);

    public void Returns(string method, int value) => SetBody(method, [Emit.Constant(value)]);

    public void Returns(string method, string value) => SetBody(method, [Instruction.Create(OpCodes.Ldstr, value)]);

    public void Returns(string method, byte[] value)
    {
        // No struct has size 0, so an empty array is a literal even when the room is used up.
        if (value.Length <= literalBytesLeft || value.Length == 0)
        {
            literalBytesLeft -= value.Length;
            SetBody(method, FromLiteral(value));
        }
        else
        {
            SetBody(method, FromDataField(method, value));
        }
    }

    /// <summary>
    /// Replaces each method that would load the recorder by a call of its namesake in the linked recorder. One that has
    /// no namesake is removed, since a trimmer would warn of its reflection.
    /// </summary>
    private void LinkRecorder(ModuleDefinition runtime)
    {
        var linkedRecorder = LinkedRecorderFile.AddReferenceTo(module);
        var offered = runtime.GetType(typeof(LinkedRecorder).FullName).Methods.Select(method => method.Name).ToList();
        foreach (var name in runtime.GetType(typeof(RecorderOnDisk).FullName).Methods.Select(method => method.Name))
        {
            if (offered.Contains(name))
            {
                Forward(name, linkedRecorder);
            }
            else
            {
                global.Methods.Remove(Method(name));
            }
        }
    }

    private void Forward(string name, TypeReference target)
    {
        var method = Method(name);
        var namesake = new MethodReference(name, method.ReturnType, target);
        foreach (var parameter in method.Parameters)
        {
            namesake.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
        }

        var loadArguments = method.Parameters.Select(parameter => Instruction.Create(OpCodes.Ldarg, parameter));
        SetBody(name, [.. loadArguments, Instruction.Create(OpCodes.Call, namesake)]);
    }

    private void SetBody(string name, Instruction[] loadValue)
    {
        var method = Method(name);
        method.Body = new MethodBody(method);
        foreach (var instruction in loadValue)
        {
            method.Body.Instructions.Add(instruction);
        }

        method.Body.Instructions.Add(Instruction.Create(OpCodes.Ret));
    }

    /// <summary>
    /// Code that unpacks bytes from a string literal, which has two in each character. Their number is passed too,
    /// since an odd number is padded.
    /// </summary>
    private Instruction[] FromLiteral(byte[] bytes)
    {
        var literal = string.Create((bytes.Length + 1) / sizeof(char), bytes, static (characters, content) =>
        {
            characters.Clear();
            content.CopyTo(MemoryMarshal.AsBytes(characters));
        });
        return
        [
            Instruction.Create(OpCodes.Ldstr, literal),
            Emit.Constant(bytes.Length),
            Instruction.Create(OpCodes.Call, Method(nameof(RecorderLoader.Unpack))),
        ];
    }

    /// <summary>
    /// Stores bytes as a compiler stores an array initialiser, for an assembly with no room for more literals. That
    /// takes a struct of the right size, which is marked and placed like the compiler's own types.
    /// </summary>
    private Instruction[] FromDataField(string name, byte[] bytes)
    {
        var layout = new TypeDefinition(
            typeof(CompilerGeneratedAttribute).Namespace,
            Prefix + name,
            TypeAttributes.NotPublic | TypeAttributes.ExplicitLayout | TypeAttributes.Sealed,
            CoreType(typeof(ValueType))
        )
        {
            PackingSize = 1,
            ClassSize = bytes.Length,
        };
        MarkAsGenerated(layout);
        module.Types.Add(layout);

        var attributes = FieldAttributes.Assembly | FieldAttributes.Static | FieldAttributes.InitOnly;
        var data = new FieldDefinition($"{Prefix}{name}Bytes", attributes, layout) { InitialValue = bytes };
        global.Fields.Add(data);

        var initializeArray = new MethodReference(
            nameof(RuntimeHelpers.InitializeArray),
            module.TypeSystem.Void,
            CoreType(typeof(RuntimeHelpers))
        );
        initializeArray.Parameters.Add(new ParameterDefinition(CoreType(typeof(Array))));
        initializeArray.Parameters.Add(new ParameterDefinition(CoreType(typeof(RuntimeFieldHandle))));
        return
        [
            Emit.Constant(bytes.Length),
            Instruction.Create(OpCodes.Newarr, module.TypeSystem.Byte),
            Instruction.Create(OpCodes.Dup),
            Instruction.Create(OpCodes.Ldtoken, data),
            Instruction.Create(OpCodes.Call, initializeArray),
        ];
    }

    private void MarkAsGenerated(TypeDefinition type)
    {
        var attributeType = CoreType(typeof(CompilerGeneratedAttribute));
        var constructor = new MethodReference(".ctor", module.TypeSystem.Void, attributeType) { HasThis = true };
        type.CustomAttributes.Add(new CustomAttribute(constructor));
    }

    private TypeReference CoreType(Type type) =>
        new(type.Namespace, type.Name, module, module.TypeSystem.CoreLibrary, type.IsValueType);
}

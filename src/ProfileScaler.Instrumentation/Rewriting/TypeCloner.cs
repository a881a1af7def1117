using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>Copies a static class whose methods take no parameters, and which uses only itself and the core library.</summary>
internal sealed class TypeCloner
{
    private readonly Dictionary<object, object> copies = [];
    private readonly CoreLibraryImporter importer;

    private TypeCloner(ModuleDefinition target) => importer = new CoreLibraryImporter(target);

    public static TypeDefinition Clone(TypeDefinition template, ModuleDefinition target, string name)
    {
        var cloner = new TypeCloner(target);
        var type = new TypeDefinition("", name, template.Attributes, cloner.Import(template.BaseType));
        target.Types.Add(type);
        foreach (var field in template.Fields)
        {
            type.Fields.Add(cloner.Remember(field, cloner.Copy(field)));
        }

        foreach (var method in template.Methods)
        {
            type.Methods.Add(
                cloner.Remember(
                    method,
                    new MethodDefinition(method.Name, method.Attributes, cloner.Import(method.ReturnType))
                    {
                        ImplAttributes = method.ImplAttributes,
                    }
                )
            );
        }

        foreach (var (method, copy) in template.Methods.Zip(type.Methods))
        {
            cloner.Copy(method.Body, copy.Body);
        }

        return type;
    }

    private FieldDefinition Copy(FieldDefinition field)
    {
        var copy = new FieldDefinition(field.Name, field.Attributes, Import(field.FieldType));
        foreach (
            var attribute in field.CustomAttributes.Where(attribute =>
                attribute.AttributeType.Name == nameof(ThreadStaticAttribute)
            )
        )
        {
            copy.CustomAttributes.Add(new CustomAttribute(importer.ImportReference(attribute.Constructor, null)));
        }

        return copy;
    }

    private void Copy(MethodBody body, MethodBody copy)
    {
        copy.InitLocals = body.InitLocals;
        foreach (var local in body.Variables)
        {
            copy.Variables.Add(Remember(local, new VariableDefinition(Import(local.VariableType))));
        }

        foreach (var instruction in body.Instructions)
        {
            copy.Instructions.Add(Remember(instruction, Instruction.Create(OpCodes.Nop)));
        }

        foreach (var (instruction, twin) in body.Instructions.Zip(copy.Instructions))
        {
            twin.OpCode = instruction.OpCode;
            twin.Operand = instruction.Operand switch
            {
                { } operand when copies.TryGetValue(operand, out var known) => known,
                TypeReference type => Import(type),
                MethodReference method => importer.ImportReference(method, null),
                var constant => constant,
            };
        }

        foreach (var handler in body.ExceptionHandlers)
        {
            copy.ExceptionHandlers.Add(
                new ExceptionHandler(handler.HandlerType)
                {
                    CatchType = Import(handler.CatchType),
                    TryStart = (Instruction)copies[handler.TryStart],
                    TryEnd = (Instruction)copies[handler.TryEnd],
                    HandlerStart = (Instruction)copies[handler.HandlerStart],
                    HandlerEnd = (Instruction)copies[handler.HandlerEnd],
                }
            );
        }
    }

    private TypeReference Import(TypeReference type) => importer.ImportReference(type, null);

    private T Remember<T>(T original, T copy)
        where T : class
    {
        copies[original] = copy;
        return copy;
    }

    /// <summary>Points the template's references at the core library that the target already uses.</summary>
    private sealed class CoreLibraryImporter(ModuleDefinition target) : DefaultMetadataImporter(target)
    {
        // Before .NET 5, System.Runtime lacked some of the types, so those targets get the template's netstandard.
        public override AssemblyNameReference ImportReference(AssemblyNameReference name) =>
            module.TypeSystem.CoreLibrary is AssemblyNameReference core
            && core is not { Name: "System.Runtime", Version.Major: < 5 }
                ? core
                : base.ImportReference(name);
    }
}

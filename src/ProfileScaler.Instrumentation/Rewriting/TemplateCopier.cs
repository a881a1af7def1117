using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Rewriting;

/// <summary>
/// Copies the fields and methods of some static classes, the templates, into a type of another module. The templates
/// may use only each other and the core library.
/// </summary>
/// <remarks>
/// This is how the hook gets into a program without a reference to any assembly of this tool. Each copy is made
/// internal (<c>IsAssembly</c>), so that probes in any type of the module can call it. Templates must have no nested
/// types, field initialisers or <c>switch</c> instructions, since those are not copied rightly.
/// </remarks>
internal sealed class TemplateCopier
{
    /// <summary>The copy of each of the templates' fields, methods, parameters, locals and instructions.</summary>
    private readonly Dictionary<object, object> copies = [];
    private readonly CoreLibraryImporter importer;

    private TemplateCopier(ModuleDefinition target) => importer = new CoreLibraryImporter(target);

    /// <param name="templates">The classes to copy from.</param>
    /// <param name="target">The type to add to.</param>
    /// <param name="prefix">
    /// What to put before each member's name, so that it cannot clash with the target's own.
    /// </param>
    public static void Copy(IReadOnlyList<TypeDefinition> templates, TypeDefinition target, string prefix)
    {
        var copier = new TemplateCopier(target.Module);

        // The compiler has already put the values of constants into the code.
        foreach (var field in templates.SelectMany(template => template.Fields).Where(field => !field.IsLiteral))
        {
            target.Fields.Add(copier.CopyField(field, prefix));
        }

        // Methods call each other, so all are declared before any body is copied.
        var methods = templates.SelectMany(template => template.Methods).ToList();
        foreach (var method in methods)
        {
            target.Methods.Add(copier.CopyDeclaration(method, prefix));
        }

        foreach (var method in methods)
        {
            copier.CopyBody(method.Body, ((MethodDefinition)copier.copies[method]).Body);
        }
    }

    private FieldDefinition CopyField(FieldDefinition field, string prefix)
    {
        var copy = new FieldDefinition(prefix + field.Name, field.Attributes, Import(field.FieldType))
        {
            IsAssembly = true,
        };
        // Only [ThreadStatic] changes how a field works. It gives each thread its own slab.
        foreach (var attribute in field.CustomAttributes)
        {
            if (attribute.AttributeType.Name == nameof(ThreadStaticAttribute))
            {
                copy.CustomAttributes.Add(new CustomAttribute(importer.ImportReference(attribute.Constructor, null)));
            }
        }

        copies[field] = copy;
        return copy;
    }

    private MethodDefinition CopyDeclaration(MethodDefinition method, string prefix)
    {
        var copy = new MethodDefinition(prefix + method.Name, method.Attributes, Import(method.ReturnType))
        {
            IsAssembly = true,
            ImplAttributes = method.ImplAttributes,
        };
        foreach (var parameter in method.Parameters)
        {
            copy.Parameters.Add(new ParameterDefinition(Import(parameter.ParameterType)));
            copies[parameter] = copy.Parameters[^1];
        }

        copies[method] = copy;
        return copy;
    }

    private void CopyBody(MethodBody body, MethodBody copy)
    {
        copy.InitLocals = body.InitLocals;
        foreach (var local in body.Variables)
        {
            copy.Variables.Add(new VariableDefinition(Import(local.VariableType)));
            copies[local] = copy.Variables[^1];
        }

        // Branches go forwards too, so every instruction gets its copy before any operand is filled in.
        foreach (var instruction in body.Instructions)
        {
            copy.Instructions.Add(Instruction.Create(OpCodes.Nop));
            copies[instruction] = copy.Instructions[^1];
        }

        foreach (var instruction in body.Instructions)
        {
            var instructionCopy = (Instruction)copies[instruction];
            instructionCopy.OpCode = instruction.OpCode;
            instructionCopy.Operand = CopyOperand(instruction.Operand);
        }

        foreach (var handler in body.ExceptionHandlers)
        {
            copy.ExceptionHandlers.Add(CopyHandler(handler));
        }
    }

    /// <summary>An instruction's argument for the target module. Null, a number or a string stays as it is.</summary>
    private object? CopyOperand(object? operand)
    {
        if (operand is not null && copies.TryGetValue(operand, out var copy))
        {
            return copy;
        }

        return operand switch
        {
            TypeReference type => Import(type),
            MethodReference method => importer.ImportReference(method, null),
            FieldReference field => importer.ImportReference(field, null),
            _ => operand,
        };
    }

    private ExceptionHandler CopyHandler(ExceptionHandler handler) =>
        new(handler.HandlerType)
        {
            CatchType = (TypeReference?)CopyOperand(handler.CatchType),
            TryStart = (Instruction?)CopyOperand(handler.TryStart),
            TryEnd = (Instruction?)CopyOperand(handler.TryEnd),
            FilterStart = (Instruction?)CopyOperand(handler.FilterStart),
            HandlerStart = (Instruction?)CopyOperand(handler.HandlerStart),
            HandlerEnd = (Instruction?)CopyOperand(handler.HandlerEnd),
        };

    private TypeReference Import(TypeReference type) => importer.ImportReference(type, null);

    /// <summary>
    /// Points the templates' references at the core library that the target already uses, so that it gains no other.
    /// </summary>
    private sealed class CoreLibraryImporter(ModuleDefinition target) : DefaultMetadataImporter(target)
    {
        public override AssemblyNameReference ImportReference(AssemblyNameReference name)
        {
            var core = module.TypeSystem.CoreLibrary as AssemblyNameReference;

            // Before .NET 6, System.Runtime lacked some of the types that the templates use. Such a target, or one that
            // names no core library, does gain a reference: to netstandard, which the templates are built on.
            if (core is null or { Name: "System.Runtime", Version.Major: < 6 })
            {
                return base.ImportReference(name);
            }

            return core;
        }
    }
}

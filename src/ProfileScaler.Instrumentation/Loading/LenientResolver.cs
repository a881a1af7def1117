using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Resolves references to null, not an exception, when their assembly is missing: a program can run without it.</summary>
internal sealed class LenientResolver(LenientResolver.Assemblies assemblies) : MetadataResolver(assemblies)
{
    private readonly Dictionary<string, TypeDefinition> standIns = [];

    public override TypeDefinition? Resolve(TypeReference type) =>
        base.Resolve(type) ?? (standIns.Count == 0 ? null : standIns.GetValueOrDefault(type.FullName));

    /// <summary>Cecil must know an enum's underlying type to write a constant of it, and the constant's own value tells.</summary>
    public void StandInForMissingEnums(ModuleDefinition module)
    {
        foreach (var type in module.GetTypes())
        {
            var constants = type
                .Fields.Where(field => field.HasConstant)
                .Select(field => (Type: field.FieldType, field.Constant))
                .Concat(
                    type.Methods.SelectMany(method => method.Parameters)
                        .Where(parameter => parameter.HasConstant)
                        .Select(parameter => (Type: parameter.ParameterType, parameter.Constant))
                );
            foreach (var (declared, value) in constants)
            {
                var missing = (
                    declared is GenericInstanceType { Name: "Nullable`1" } nullable
                        ? nullable.GenericArguments[0]
                        : declared
                ).GetElementType();
                if (
                    value is ValueType
                    && !missing.IsPrimitive
                    && !missing.IsGenericParameter
                    && Resolve(missing) is null
                )
                {
                    var standIn = new TypeDefinition(
                        missing.Namespace,
                        missing.Name,
                        TypeAttributes.Sealed,
                        new TypeReference("System", "Enum", module, module.TypeSystem.CoreLibrary)
                    );
                    standIn.Fields.Add(
                        new FieldDefinition("value__", FieldAttributes.Public, Primitive(module.TypeSystem, value))
                    );
                    standIns[missing.FullName] = standIn;
                }
            }
        }
    }

    private static TypeReference Primitive(TypeSystem types, object value) =>
        value switch
        {
            byte => types.Byte,
            sbyte => types.SByte,
            short => types.Int16,
            ushort => types.UInt16,
            uint => types.UInt32,
            long => types.Int64,
            ulong => types.UInt64,
            _ => types.Int32,
        };

    /// <summary>Opens each referenced assembly once. Cecil's own resolver would find the tool's assemblies first.</summary>
    internal sealed class Assemblies(AssemblyLocator locator) : IAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition?> opened = [];

        public AssemblyDefinition? Resolve(AssemblyNameReference name) =>
            opened.TryGetValue(name.Name, out var known) ? known : opened[name.Name] = Open(name.Name);

        public AssemblyDefinition? Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

        public void Dispose()
        {
            foreach (var assembly in opened.Values)
            {
                assembly?.Dispose();
            }
        }

        private AssemblyDefinition? Open(string name)
        {
            try
            {
                return locator.Find(name) is { } path
                    ? AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this })
                    : null;
            }
            catch (Exception failure) when (failure is IOException || ImageKind.MeansDamage(failure))
            {
                return null;
            }
        }
    }
}

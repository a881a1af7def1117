using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>
/// Finds the definition of a referenced type, or null if its assembly is missing. That is no error, since a program can
/// run without an assembly that it never uses.
/// </summary>
internal sealed class LenientResolver(ReferencedAssemblies assemblies) : MetadataResolver(assemblies)
{
    /// <summary>Made-up definitions of the enums whose assemblies are missing, by full name.</summary>
    private readonly Dictionary<string, TypeDefinition> standIns = [];

    private bool hidesStandIns;

    public override TypeDefinition? Resolve(TypeReference type)
    {
        var definition = base.Resolve(type);

        // A type's full name is costly to build, and there are seldom any stand-ins to look it up in.
        if (definition is not null || standIns.Count == 0 || hidesStandIns)
        {
            return definition;
        }

        return standIns.GetValueOrDefault(type.FullName);
    }

    /// <summary>
    /// Makes a module writable although some of its constants are of enums that cannot be found. To write such a
    /// constant, Cecil must know the enum's underlying integer type, and the constant's own value tells which it is.
    /// </summary>
    public void StandInForMissingEnums(ModuleDefinition module)
    {
        foreach (var (declaredType, value) in module.GetTypes().SelectMany(Constants))
        {
            var type = WithoutNullable(declaredType).GetElementType();
            var isEnum = value is ValueType && !type.IsPrimitive && !type.IsGenericParameter;
            if (isEnum && Resolve(type) is null)
            {
                standIns[type.FullName] = StandIn(type, value, module);
            }
        }
    }

    /// <summary>Does some work in which only real definitions are found.</summary>
    public void WithoutStandIns(Action work)
    {
        hidesStandIns = true;
        try
        {
            work();
        }
        finally
        {
            hidesStandIns = false;
        }
    }

    /// <summary>The values of a type's constant fields, and the default values of its methods' parameters.</summary>
    private static IEnumerable<(TypeReference Type, object Value)> Constants(TypeDefinition type)
    {
        foreach (var field in type.Fields.Where(field => field.HasConstant))
        {
            yield return (field.FieldType, field.Constant);
        }

        var parameters = type.Methods.SelectMany(method => method.Parameters);
        foreach (var parameter in parameters.Where(parameter => parameter.HasConstant))
        {
            yield return (parameter.ParameterType, parameter.Constant);
        }
    }

    private static TypeReference WithoutNullable(TypeReference type) =>
        type is GenericInstanceType { Name: "Nullable`1" } nullable ? nullable.GenericArguments[0] : type;

    // In metadata, an enum is a type that extends System.Enum and has one field of its underlying type.
    private static TypeDefinition StandIn(TypeReference missing, object value, ModuleDefinition module)
    {
        var systemEnum = new TypeReference("System", "Enum", module, module.TypeSystem.CoreLibrary);
        var standIn = new TypeDefinition(missing.Namespace, missing.Name, TypeAttributes.Sealed, systemEnum);
        standIn.Fields.Add(new FieldDefinition("value__", FieldAttributes.Public, TypeOf(value, module.TypeSystem)));
        return standIn;
    }

    private static TypeReference TypeOf(object value, TypeSystem types) =>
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
}

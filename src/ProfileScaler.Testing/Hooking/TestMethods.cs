using Mono.Cecil;

namespace ProfileScaler.Testing.Hooking;

/// <summary>Recognises test methods by their attributes, and by attributes derived from those.</summary>
internal static class TestMethods
{
    private static readonly HashSet<string> Marks =
    [
        "Xunit.FactAttribute",
        "Xunit.v3.IFactAttribute",
        "NUnit.Framework.Interfaces.ISimpleTestBuilder",
        "NUnit.Framework.Interfaces.ITestBuilder",
        "Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute",
    ];

    public static List<MethodDefinition> In(ModuleDefinition module) =>
        [.. module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody && IsTest(method))];

    // An override inherits the attributes of the method that it replaces.
    private static bool IsTest(MethodDefinition method) =>
        (
            method is { IsVirtual: true, IsNewSlot: false }
                ? Lineage(method.DeclaringType)
                    .SelectMany(type => type.Methods)
                    .Where(other => other.Name == method.Name)
                : [method]
        )
            .SelectMany(declaration => declaration.CustomAttributes)
            .SelectMany(attribute => Lineage(attribute.AttributeType))
            .Any(type =>
                Marks.Contains(type.FullName)
                || type.Interfaces.Any(implemented => Marks.Contains(implemented.InterfaceType.FullName))
            );

    private static IEnumerable<TypeDefinition> Lineage(TypeReference? type) =>
        type?.Resolve() is { } resolved ? Lineage(resolved.BaseType).Prepend(resolved) : [];
}

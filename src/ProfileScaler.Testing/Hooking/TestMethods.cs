using Mono.Cecil;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Testing.Hooking;

/// <summary>
/// Finds the methods that a test runner calls: the tests, and what it runs before and after each. Attributes derived
/// from a framework's own are recognised too.
/// </summary>
internal static class TestMethods
{
    private const string MSTest = "Microsoft.VisualStudio.TestTools.UnitTesting";

    /// <summary>TUnit's hooks say what they surround by a number, which is this for one test.</summary>
    private const int TUnitHookAroundTest = 0;

    private static readonly Dictionary<string, CallRole> RoleOfMark = new()
    {
        ["Xunit.FactAttribute"] = CallRole.Test,
        ["Xunit.v3.IFactAttribute"] = CallRole.Test,
        ["NUnit.Framework.Interfaces.ISimpleTestBuilder"] = CallRole.Test,
        ["NUnit.Framework.Interfaces.ITestBuilder"] = CallRole.Test,
        ["NUnit.Framework.SetUpAttribute"] = CallRole.SetUp,
        ["NUnit.Framework.TearDownAttribute"] = CallRole.TearDown,
        [$"{MSTest}.TestMethodAttribute"] = CallRole.Test,
        [$"{MSTest}.TestInitializeAttribute"] = CallRole.SetUp,
        [$"{MSTest}.TestCleanupAttribute"] = CallRole.TearDown,
        ["TUnit.Core.TestAttribute"] = CallRole.Test,
        ["TUnit.Core.BeforeAttribute"] = CallRole.SetUp,
        ["TUnit.Core.AfterAttribute"] = CallRole.TearDown,
    };

    /// <summary>
    /// Each method of a module that a runner calls, with its role. It is empty for a module of other code.
    /// </summary>
    public static Dictionary<MethodDefinition, CallRole> In(ModuleDefinition module)
    {
        var roles = new Dictionary<MethodDefinition, CallRole>();
        foreach (var method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            var role = MarkedRole(method);
            if (role is not null)
            {
                roles[method] = role.Value;
            }
        }

        if (roles.Count > 0)
        {
            AddLifetimeMethods(module, roles);
        }

        return roles;
    }

    /// <summary>Whether a test, its class or its assembly has an attribute that runs it again when it fails.</summary>
    public static bool MayBeRetried(MethodDefinition test)
    {
        var ofType = test.DeclaringType.CustomAttributes.Concat(test.Module.Assembly.CustomAttributes);
        var attributeTypes = AttributesOf(test)
            .Concat(ofType)
            .SelectMany(attribute => Lineage(attribute.AttributeType));
        return attributeTypes.Any(type => type.Name.Contains("Retry", StringComparison.Ordinal));
    }

    /// <summary>Where each test gets an object of its own, making and disposing of that belong to the test.</summary>
    private static void AddLifetimeMethods(ModuleDefinition module, Dictionary<MethodDefinition, CallRole> roles)
    {
        var testClasses = module.GetTypes().Where(type => HasTests(type) && IsMadeForEachTest(type));
        var withBaseClasses = testClasses.SelectMany(Lineage).Where(type => type.Module == module).Distinct();
        foreach (var method in withBaseClasses.SelectMany(type => type.Methods))
        {
            var role = LifetimeRole(method);
            if (role is not null)
            {
                roles.TryAdd(method, role.Value);
            }
        }
    }

    private static bool HasTests(TypeDefinition type) =>
        Lineage(type)
            .SelectMany(each => each.Methods)
            .Any(method => !method.IsStatic && MarkedRole(method) == CallRole.Test);

    // NUnit alone shares one object among a class's tests, unless it is told otherwise.
    private static bool IsMadeForEachTest(TypeDefinition type)
    {
        var attributes = Lineage(type)
            .SelectMany(each => each.CustomAttributes)
            .Concat(type.Module.Assembly.CustomAttributes);
        return !UsesNUnit(type.Module)
            || attributes.Any(attribute => attribute.AttributeType.Name == "FixtureLifeCycleAttribute");
    }

    private static bool UsesNUnit(ModuleDefinition module) =>
        module.AssemblyReferences.Any(reference => reference.Name == "nunit.framework");

    private static CallRole? LifetimeRole(MethodDefinition method)
    {
        if (!method.HasBody || method.IsStatic || method.DeclaringType.IsValueType)
        {
            return null;
        }

        if (method.IsConstructor)
        {
            return CallRole.SetUp;
        }

        // An explicit implementation has its interface's name before its own.
        var ownName = method.Name[(method.Name.LastIndexOf('.') + 1)..];
        return ownName switch
        {
            "InitializeAsync" when !method.HasParameters => CallRole.SetUp,
            "Dispose" or "DisposeAsync" when !method.HasParameters => CallRole.TearDown,
            _ => null,
        };
    }

    private static CallRole? MarkedRole(MethodDefinition method)
    {
        foreach (var attribute in AttributesOf(method))
        {
            foreach (var mark in MarksOf(attribute.AttributeType))
            {
                if (RoleOfMark.TryGetValue(mark, out var role) && AppliesToOneTest(attribute, role, method))
                {
                    return role;
                }
            }
        }

        return null;
    }

    private static bool AppliesToOneTest(CustomAttribute attribute, CallRole role, MethodDefinition method)
    {
        if (role == CallRole.Test)
        {
            return true;
        }

        // A static method has no object by which to tell its test, but NUnit can be asked which test it is running.
        var isTUnitHook = attribute.AttributeType.Namespace == "TUnit.Core";
        return (!method.IsStatic || UsesNUnit(method.Module))
            && (!isTUnitHook || attribute.ConstructorArguments is [{ Value: TUnitHookAroundTest }, ..]);
    }

    // An override inherits the attributes of the method that it replaces.
    private static IEnumerable<CustomAttribute> AttributesOf(MethodDefinition method)
    {
        var isOverride = method.IsVirtual && !method.IsNewSlot;
        if (!isOverride)
        {
            return method.CustomAttributes;
        }

        var declarations = Lineage(method.DeclaringType).SelectMany(type => type.Methods);
        return declarations.Where(other => other.Name == method.Name).SelectMany(other => other.CustomAttributes);
    }

    /// <summary>The full names of an attribute's type, its base classes, and their interfaces.</summary>
    private static IEnumerable<string> MarksOf(TypeReference attributeType) =>
        Lineage(attributeType)
            .SelectMany(type => type.Interfaces.Select(each => each.InterfaceType.FullName).Prepend(type.FullName));

    /// <summary>A type and its base classes, as far as their assemblies can be found.</summary>
    private static IEnumerable<TypeDefinition> Lineage(TypeReference start)
    {
        for (var type = start.Resolve(); type is not null; type = type.BaseType?.Resolve())
        {
            yield return type;
        }
    }
}

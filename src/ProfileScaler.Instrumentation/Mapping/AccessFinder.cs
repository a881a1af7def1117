using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Finds the <see cref="MethodAccess"/> of a module's methods: how code outside can get at each.</summary>
/// <remarks>
/// A method is as easy to get at as any slot that it fills. Reflection is taken to find what serialisers, containers
/// and frameworks look for: a method that is declared public in any type, a constructor, an accessor, or a method with
/// an attribute. A <c>dynamic</c> call can also find a private method, by the name that the caller holds as a string.
/// </remarks>
internal sealed class AccessFinder(ModuleDefinition module, List<MethodDefinition> methods, OverrideFinder overrides)
{
    private const string DynamicBinder = "Microsoft.CSharp.RuntimeBinder.Binder";

    /// <summary>The attributes in these namespaces are for compilers and debuggers, and ask for no call.</summary>
    private static readonly string[] ToolNamespaces =
    [
        "System.Runtime.CompilerServices",
        "System.Runtime.Versioning",
        "System.Diagnostics",
        "System.Diagnostics.CodeAnalysis",
        "Microsoft.FSharp.Core",
    ];

    private readonly bool hasFriends = GeneratedCode.HasAttribute(module.Assembly, "InternalsVisibleToAttribute");
    private readonly HashSet<string> dynamicNames = [.. methods.Where(MakesDynamicCall).SelectMany(StringsIn)];

    public MethodAccess Of(MethodDefinition method)
    {
        if (method.IsConstructor && method.IsStatic)
        {
            // A generic type has a static constructor for each of its instantiations.
            return method.DeclaringType.HasGenericParameters ? MethodAccess.Runtime : MethodAccess.Private;
        }

        if (GeneratedCode.HasAttribute(method, "UnmanagedCallersOnlyAttribute") || IsStartupHook(method))
        {
            return MethodAccess.Runtime;
        }

        // No source can name these. They are reached as delegates, or through the method that starts them.
        if (GeneratedCode.IsLifted(method) || GeneratedCode.IsStateMachine(method.DeclaringType))
        {
            return MethodAccess.Private;
        }

        return overrides.SlotsOf(method).Append(method).Max(ByDeclaration);
    }

    private static bool IsStartupHook(MethodDefinition method) =>
        method.Name == "Initialize" && method.DeclaringType.FullName == "StartupHook";

    private static bool MakesDynamicCall(MethodDefinition method) =>
        method.Body.Instructions.Any(instruction =>
            instruction.Callee?.DeclaringType is { Name: "Binder", FullName: DynamicBinder }
        );

    private static IEnumerable<string> StringsIn(MethodDefinition method) =>
        method.Body.Instructions.Where(load => load.Code == Code.Ldstr).Select(load => (string)load.Operand);

    private MethodAccess ByDeclaration(MethodDefinition method)
    {
        var isForOthers = method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly;
        var isForFriends = hasFriends && !method.IsPrivate;
        if ((isForOthers || isForFriends) && IsVisible(method.DeclaringType))
        {
            return MethodAccess.Public;
        }

        // Constructors and accessors have special names.
        var isReflected =
            method.IsPublic || method.IsSpecialName || HasOwnAttribute(method) || dynamicNames.Contains(method.Name);
        return isReflected ? MethodAccess.Reflected : MethodAccess.Private;
    }

    private bool IsVisible(TypeDefinition type)
    {
        var isForOthers = type.IsPublic || type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly;
        var isForFriends = hasFriends && !type.IsNestedPrivate;
        return (isForOthers || isForFriends) && (!type.IsNested || IsVisible(type.DeclaringType));
    }

    private static bool HasOwnAttribute(MethodDefinition method) =>
        method.HasCustomAttributes
        && method.CustomAttributes.Any(attribute => !ToolNamespaces.Contains(attribute.AttributeType.Namespace));
}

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
/// <para>
/// The levels rise from <c>Private</c>, through <c>Reflected</c> and <c>Public</c> (another assembly can name it), to
/// <c>Runtime</c> (the runtime calls it at will). Analysis uses the level to decide whether a method is exposed, and so
/// may run more often than its known callers explain. A level that is too high can only raise a bound. Code outside is
/// assumed not to use reflection on a method that is left <c>Private</c>.
/// </para>
/// </remarks>
internal sealed class AccessFinder(ModuleDefinition module, OverrideFinder overrides)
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

    /// <summary>Whether other assemblies, its friends, may use the module's internal types and members.</summary>
    private readonly bool hasFriends = GeneratedCode.HasAttribute(module.Assembly, "InternalsVisibleToAttribute");

    /// <summary>Every string in a method that makes a <c>dynamic</c> call, since any may name the callee.</summary>
    private readonly HashSet<string> dynamicNames = [];

    /// <summary>Notes the methods that one method may call by name.</summary>
    public void Read(MethodDefinition method)
    {
        if (MakesDynamicCall(method))
        {
            dynamicNames.UnionWith(StringsIn(method));
        }
    }

    /// <summary>A method's level. All the module's methods must have been read.</summary>
    public MethodAccess Of(MethodDefinition method)
    {
        if (method.IsConstructor && method.IsStatic)
        {
            // The runtime runs a static constructor only once, which analysis allows for by the method's kind. But a
            // generic type's runs for each instantiation, and their number is not known.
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

    // The runtime calls a method of this name before Main, if DOTNET_STARTUP_HOOKS lists its assembly.
    private static bool IsStartupHook(MethodDefinition method) =>
        method.Name == "Initialize" && method.DeclaringType.FullName == "StartupHook";

    private static bool MakesDynamicCall(MethodDefinition method) =>
        method.Body.Instructions.Any(instruction =>
            instruction.Callee?.DeclaringType is { Name: "Binder", FullName: DynamicBinder }
        );

    private static IEnumerable<string> StringsIn(MethodDefinition method) =>
        method.Body.Instructions.Where(load => load.Code == Code.Ldstr).Select(load => (string)load.Operand);

    /// <summary>The level that a method has by its own declaration, whatever slots it fills.</summary>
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

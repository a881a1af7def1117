using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises and names delegate types. A name leaves out generic arguments, so every <c>Func&lt;T&gt;</c> counts as
/// one type. That lets an invocation reach more methods than it really can, which can only raise a bound.
/// </summary>
internal sealed class DelegateTypes
{
    /// <summary>The base class of every delegate type.</summary>
    private const string MulticastDelegate = "System.MulticastDelegate";

    private readonly Dictionary<string, bool> isDelegateByName = [];

    /// <summary>The name of a delegate type, or null for a type that is not one or cannot be found.</summary>
    public string? NameOf(TypeReference type)
    {
        var element = type.GetElementType();
        var name = element.FullName;
        if (name is Call.AnyDelegate or MulticastDelegate)
        {
            return Call.AnyDelegate;
        }

        if (!isDelegateByName.TryGetValue(name, out var isDelegate))
        {
            isDelegate = element is not GenericParameter && element.Resolve()?.BaseType?.FullName == MulticastDelegate;
            isDelegateByName[name] = isDelegate;
        }

        return isDelegate ? name : null;
    }

    /// <summary>The types of delegate that a method is handed through some of its parameters.</summary>
    public ImmutableArray<string> GivenTo(MethodReference callee, IEnumerable<ParameterDefinition> parameters)
    {
        var types = parameters.Select(parameter => parameter.ParameterType);

        // These two run the delegate that they are called on.
        if (callee.Name is "DynamicInvoke" or "BeginInvoke")
        {
            types = types.Append(callee.DeclaringType);
        }

        return [.. types.SelectMany(HeldBy).Distinct()];
    }

    /// <summary>The types of delegate that a value of some type is, or is declared to hold.</summary>
    private IEnumerable<string> HeldBy(TypeReference type)
    {
        if (type is GenericParameter)
        {
            return [];
        }

        if (type is FunctionPointerType)
        {
            return [Call.AnyDelegate];
        }

        // An array, a reference, a pointer or a type with a modifier holds what its element holds.
        if (type is TypeSpecification wrapper and not GenericInstanceType)
        {
            return HeldBy(wrapper.ElementType);
        }

        var name = NameOf(type);
        if (name is not null)
        {
            return [name];
        }

        // Any other generic type, such as List<Action>, is taken to hold its type arguments.
        return type is GenericInstanceType generic ? generic.GenericArguments.SelectMany(HeldBy) : [];
    }
}

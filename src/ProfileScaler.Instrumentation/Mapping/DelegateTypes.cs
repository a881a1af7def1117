using Mono.Cecil;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises and describes delegate types. A type argument that is not known matches every other, which lets an
/// invocation reach more methods than it really can, and so can only raise a bound.
/// </summary>
/// <remarks>
/// Each type argument is described by a path. A class's lists its base classes and itself, as in <c>/Shape/Square/</c>,
/// and a struct's is its name and a <c>/</c>. Two arguments match if the path of one starts with that of the other,
/// which covers all that variance can convert. So <c>/</c>, the path of <c>object</c>, an interface or an array,
/// matches every class, and the empty path of an unknown type matches everything.
/// </remarks>
internal sealed class DelegateTypes
{
    /// <summary>The base class of every delegate type.</summary>
    private const string MulticastDelegate = "System.MulticastDelegate";

    private const string UnknownPath = "";
    private const string PathOfObject = "/";

    private readonly Dictionary<TypeReference, bool> isDelegate = [];
    private readonly Dictionary<TypeDefinition, string> pathOfClass = [];

    /// <summary>Describes a delegate type. It is null for a type that is not one or cannot be found.</summary>
    /// <param name="type">The type.</param>
    /// <param name="member">The method or field in whose signature the type stands, if any.</param>
    public DelegateType? Of(TypeReference type, MemberReference? member = null)
    {
        var actual = Substituted(type, member);
        if (actual is IModifierType modified)
        {
            return Of(modified.ElementType, member);
        }

        var isArrayOrAddress = actual is TypeSpecification and not GenericInstanceType;
        if (isArrayOrAddress || !IsDelegate(actual.GetElementType()))
        {
            return null;
        }

        var name = actual.GetElementType().FullName;
        // AnyDelegate is the name of System.Delegate. A variable of either base class can hold any delegate.
        if (name is Call.AnyDelegate or MulticastDelegate)
        {
            return DelegateType.Any;
        }

        if (actual is not GenericInstanceType generic)
        {
            return new DelegateType(name);
        }

        // The parameters in a type that was itself an argument are the caller's, which the member does not fill.
        var context = actual == type ? member : null;
        var paths = generic.GenericArguments.Select(argument => PathOf(Substituted(argument, context)));
        return new DelegateType(name, string.Join(DelegateType.Separator, paths));
    }

    /// <summary>The types of delegate that a method is declared to take in some of its parameters.</summary>
    public List<DelegateType> GivenTo(MethodReference callee, IEnumerable<ParameterDefinition> parameters)
    {
        var given = parameters.SelectMany(parameter => HeldBy(parameter.ParameterType, callee));

        // These two run the delegate that they are called on.
        if (callee.Name is "DynamicInvoke" or "BeginInvoke")
        {
            given = given.Concat(HeldBy(callee.DeclaringType, callee: null));
        }

        return [.. given.Distinct()];
    }

    /// <summary>The type argument that a reference to a member gives for a type parameter, or else the type.</summary>
    private static TypeReference Substituted(TypeReference type, MemberReference? member)
    {
        if (type is not GenericParameter parameter)
        {
            return type;
        }

        var owner = parameter.Type == GenericParameterType.Method ? member : member?.DeclaringType;
        return (owner as IGenericInstance)?.GenericArguments.ElementAtOrDefault(parameter.Position) ?? type;
    }

    private bool IsDelegate(TypeReference element)
    {
        if (element.IsValueType || element is GenericParameter)
        {
            return false;
        }

        if (!isDelegate.TryGetValue(element, out var answer))
        {
            var isBaseClass = element.FullName is Call.AnyDelegate or MulticastDelegate;
            answer = isBaseClass || element.Resolve()?.BaseType?.FullName == MulticastDelegate;
            isDelegate[element] = answer;
        }

        return answer;
    }

    /// <summary>The types of delegate that a value of some type is, or is declared to hold.</summary>
    private IEnumerable<DelegateType> HeldBy(TypeReference type, MethodReference? callee)
    {
        // A callee that takes a T cannot invoke it as it stands. SharedDelegates covers one that casts it first.
        if (type is GenericParameter)
        {
            return [];
        }

        if (type is FunctionPointerType)
        {
            return [DelegateType.Any];
        }

        // An array, a reference, a pointer or a type with a modifier holds what its element holds.
        if (type is TypeSpecification wrapper and not GenericInstanceType)
        {
            return HeldBy(wrapper.ElementType, callee);
        }

        // A generic type, such as List<Action> or Func<Action>, is taken to hold its type arguments.
        var held = type is GenericInstanceType generic
            ? generic.GenericArguments.SelectMany(argument => HeldBy(argument, callee))
            : [];
        var itself = Of(type, callee);
        return itself is null ? held : held.Prepend(itself);
    }

    /// <summary>A type argument as <see cref="DelegateType.Arguments"/> has it.</summary>
    private string PathOf(TypeReference argument)
    {
        if (argument is ArrayType)
        {
            return PathOfObject;
        }

        var definition = argument is GenericParameter ? null : argument.Resolve();
        if (definition is null)
        {
            return UnknownPath;
        }

        return definition.IsValueType ? StepOf(definition) : PathOfClass(definition);
    }

    private string PathOfClass(TypeDefinition type)
    {
        // Neither object nor an interface has a base class.
        if (type.BaseType is null)
        {
            return PathOfObject;
        }

        if (!pathOfClass.TryGetValue(type, out var path))
        {
            // This stand-in ends the recursion if a damaged assembly has types that derive from each other.
            pathOfClass[type] = UnknownPath;
            var baseClass = type.BaseType.Resolve();
            var pathOfBase = baseClass is null ? UnknownPath : PathOfClass(baseClass);
            path = pathOfBase == UnknownPath ? UnknownPath : pathOfBase + StepOf(type);
            pathOfClass[type] = path;
        }

        return path;
    }

    // The namespace is left out to keep maps small. Two types that share a name then match, which errs high.
    private static string StepOf(TypeDefinition type) => type.Name.Replace(DelegateType.Separator, '_') + "/";
}

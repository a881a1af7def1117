using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Finds the methods that an attribute applies to. It may be on the method, on a property or event that the method
/// serves, or on a type around it.
/// </summary>
internal sealed class AttributeScope(string attributeName)
{
    private readonly Dictionary<TypeDefinition, TypeMarks> marksByType = [];

    /// <summary>Whether a type or one around it has the attribute, and the accessors of its members that do.</summary>
    private sealed record TypeMarks(bool IsWhole, List<MethodDefinition?> Accessors);

    public bool Covers(MethodDefinition method)
    {
        var marks = MarksOf(method.DeclaringType);
        if (marks.IsWhole || IsMarked(method))
        {
            return true;
        }

        // Only a method with a special name can be an accessor.
        if (method.IsSpecialName && marks.Accessors.Contains(method))
        {
            return true;
        }

        var extensionProperty = ExtensionProperties.ImplementedBy(method);
        return extensionProperty is not null && IsMarked(extensionProperty);
    }

    private TypeMarks MarksOf(TypeDefinition type)
    {
        if (!marksByType.TryGetValue(type, out var marks))
        {
            marks = new TypeMarks(IsInMarkedType(type), MarkedAccessorsOf(type));
            marksByType[type] = marks;
        }

        return marks;
    }

    private bool IsInMarkedType(TypeDefinition innermost)
    {
        for (var type = innermost; type is not null; type = type.DeclaringType)
        {
            if (IsMarked(type))
            {
                return true;
            }
        }

        return false;
    }

    private List<MethodDefinition?> MarkedAccessorsOf(TypeDefinition type)
    {
        var properties = type.Properties.Where(IsMarked);
        var events = type.Events.Where(IsMarked);
        return
        [
            .. properties.SelectMany(entry => new[] { entry.GetMethod, entry.SetMethod }),
            .. events.SelectMany(entry => new[] { entry.AddMethod, entry.RemoveMethod }),
        ];
    }

    private bool IsMarked(ICustomAttributeProvider member) => GeneratedCode.HasAttribute(member, attributeName);
}

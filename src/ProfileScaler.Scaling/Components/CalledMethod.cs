using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Components;

/// <summary>A method of a recorded program, and how often it was called.</summary>
/// <param name="Assembly">The name of its assembly.</param>
/// <param name="Map">Its segments, and the calls that they make.</param>
/// <param name="Calls">The executions of its first segment, which may be 0.</param>
internal sealed record CalledMethod(string Assembly, MethodMap Map, long Calls)
{
    /// <summary>Whether the user has left it out of the scope, so that its calls are no tests.</summary>
    public bool IsLeftOut { get; init; }

    /// <summary>Its name, as <c>Namespace.Type.Method</c>.</summary>
    public string Name => Map.Name;

    /// <summary>The name of its type, as <c>Namespace.Type</c>.</summary>
    public string Type { get; } = TypeOf(Map.Name);

    private static string TypeOf(string methodName)
    {
        var lastDot = methodName.LastIndexOf('.');
        if (lastDot < 0)
        {
            return "";
        }

        // A constructor's own name starts with a dot, as in "Shop.Order..ctor", which leaves one more dot to remove.
        return methodName[..lastDot].TrimEnd('.');
    }
}

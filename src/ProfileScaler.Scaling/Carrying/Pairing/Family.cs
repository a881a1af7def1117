using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// One method of the source, as the compiled methods that it gave: itself, its state machine, its lambdas and its local
/// functions. In a profile of several builds it has every version of each.
/// </summary>
internal sealed class Family(FamilyName name, List<Routine> routines)
{
    public FamilyName Name => name;

    public List<Routine> Routines => routines;

    public HashSet<Fingerprint> Fingerprints => field ??= [.. routines.SelectMany(Fingerprint.AllOf)];

    public static List<Family> AllOf(IEnumerable<Routine> routines)
    {
        var groups = routines.GroupBy(each => new FamilyName(each.Assembly.Name, each.Map.Name, each.Map.Parameters));
        return [.. groups.Select(group => new Family(group.Key, [.. group]))];
    }
}

/// <param name="Assembly">The assembly's name.</param>
/// <param name="Method">The <c>Namespace.Type.Method</c>.</param>
/// <param name="Parameters">The types of its parameters.</param>
internal sealed record FamilyName(string Assembly, string Method, string? Parameters)
{
    /// <summary>The method's own name, without its type.</summary>
    public string Member => Method[(Method.LastIndexOf('.') + 1)..];
}

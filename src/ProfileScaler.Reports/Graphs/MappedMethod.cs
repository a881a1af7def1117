using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>A compiled method, with the map that names its segments and files.</summary>
internal sealed record MappedMethod(AssemblyMap Assembly, MethodMap Method)
{
    public string NameWithParameters => Method.Parameters is null ? Method.Name : $"{Method.Name}({Method.Parameters})";

    /// <summary>The maps' methods. Builds that share a method's code share its counts, so it is listed once.</summary>
    public static IEnumerable<MappedMethod> AllIn(IEnumerable<AssemblyMap> maps)
    {
        var methods = maps.SelectMany(map => map.Methods.Select(method => new MappedMethod(map, method)));
        return methods.DistinctBy(mapped => (mapped.Assembly.Name, mapped.Method.Key));
    }
}

using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Reports.Graphs;

/// <summary>A compiled method, with the map that names its segments and files.</summary>
internal sealed record MappedMethod(AssemblyMap Assembly, MethodMap Method)
{
    public string NameWithParameters =>
        Method.Parameters is { } parameters ? $"{Method.Name}({parameters})" : Method.Name;
}

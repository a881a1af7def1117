using Mono.Cecil;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>
/// Opens each assembly that a program refers to, once, and gives null for one that is missing or damaged. Cecil's own
/// resolver would find this tool's assemblies before the program's.
/// </summary>
internal sealed class ReferencedAssemblies(AssemblyLocator locator) : IAssemblyResolver
{
    private readonly Dictionary<string, AssemblyDefinition?> opened = [];

    public AssemblyDefinition? Resolve(AssemblyNameReference name)
    {
        if (!opened.TryGetValue(name.Name, out var assembly))
        {
            assembly = Open(name.Name);
            opened[name.Name] = assembly;
        }

        return assembly;
    }

    public AssemblyDefinition? Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

    public void Dispose()
    {
        foreach (var assembly in opened.Values)
        {
            assembly?.Dispose();
        }
    }

    private AssemblyDefinition? Open(string name)
    {
        var path = locator.Find(name);
        if (path is null)
        {
            return null;
        }

        try
        {
            return AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this });
        }
        catch (Exception failure) when (failure is IOException || ImageKind.MeansDamage(failure))
        {
            return null;
        }
    }
}

using System.Reflection;
using System.Runtime.InteropServices;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>Tells one build of this tool from another, even of the same version.</summary>
internal static class ToolBuild
{
    /// <summary>
    /// The version of .NET, and the id of an assembly and of each other that it leads to. A compiler gives a module
    /// another id whenever its code or resources differ, and the recorder is such a resource.
    /// </summary>
    public static List<string> Of(Assembly top)
    {
        var ofRuntime = Directory
            .EnumerateFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System.*.dll")
            .Select(Path.GetFileNameWithoutExtension);
        var seen = ofRuntime.ToHashSet();
        var assemblies = new List<Assembly> { top };
        for (var next = 0; next < assemblies.Count; next++)
        {
            foreach (var name in assemblies[next].GetReferencedAssemblies())
            {
                var isNew = seen.Add(name.Name);
                if (isNew && Load(name) is { } assembly)
                {
                    assemblies.Add(assembly);
                }
            }
        }

        var ids = assemblies.Select(assembly => $"{assembly.GetName().Name} {assembly.ManifestModule.ModuleVersionId}");
        return [RuntimeInformation.FrameworkDescription, RuntimeInformation.RuntimeIdentifier, .. ids];
    }

    private static Assembly? Load(AssemblyName name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (Exception failure)
            when (failure is FileNotFoundException or FileLoadException or BadImageFormatException)
        {
            // What cannot be loaded has no part in a rewrite.
            return null;
        }
    }
}

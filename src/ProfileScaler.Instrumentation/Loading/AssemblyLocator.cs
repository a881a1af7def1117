using System.Runtime.InteropServices;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>
/// Finds the file of a referenced assembly. It looks beside the program first, then in the NuGet cache, and last in
/// the shared frameworks.
/// </summary>
internal sealed class AssemblyLocator
{
    private readonly Dictionary<string, string> pathsByName = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="folders">The program's folders, nearest first.</param>
    public AssemblyLocator(IReadOnlyList<string> folders)
    {
        var besideProgram = folders.SelectMany(AssembliesIn);
        var inPackages = folders.SelectMany(DependencyManifest.CachedPackageFiles);
        var inFrameworks = SharedFrameworks().SelectMany(AssembliesIn);
        foreach (var path in besideProgram.Concat(inPackages).Concat(inFrameworks))
        {
            pathsByName.TryAdd(Path.GetFileNameWithoutExtension(path), path);
        }
    }

    /// <summary>Told of each name that is looked for, and of the answer. It may be called on any thread.</summary>
    public Action<string, string?>? Observer { get; init; }

    /// <summary>
    /// The file of an assembly, by its simple name and whatever its version, or null if none is found.
    /// </summary>
    public string? Find(string assemblyName)
    {
        var path = pathsByName.GetValueOrDefault(assemblyName);
        Observer?.Invoke(assemblyName, path);
        return path;
    }

    public static bool IsAssemblyFile(string path) => Path.GetExtension(path).ToUpperInvariant() is ".DLL" or ".EXE";

    // App.exe can be a native launcher for App.dll. Sorting puts the DLL first, so that it is the one found.
    private static IEnumerable<string> AssembliesIn(string folder) =>
        Directory.EnumerateFiles(folder).Where(IsAssemblyFile).Order(StringComparer.OrdinalIgnoreCase);

    /// <summary>The runtime that this tool runs on, then the newest version of each framework beside it.</summary>
    private static IEnumerable<string> SharedFrameworks()
    {
        var runtime = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory());
        yield return runtime.FullName;

        // An installed runtime lies at shared/FRAMEWORK/VERSION.
        var shared = runtime.Parent?.Parent;
        if (shared?.Name != "shared")
        {
            yield break;
        }

        foreach (var framework in shared.GetDirectories())
        {
            var newest = framework.GetDirectories().MaxBy(VersionOf);
            if (newest is not null)
            {
                yield return newest.FullName;
            }
        }
    }

    private static Version? VersionOf(DirectoryInfo folder)
    {
        var withoutPreviewSuffix = folder.Name.Split('-')[0];
        return Version.TryParse(withoutPreviewSuffix, out var version) ? version : null;
    }
}

using System.Runtime.InteropServices;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Finds the file of a referenced assembly: beside the program, in the NuGet cache, or in a shared framework.</summary>
internal sealed class AssemblyLocator
{
    private readonly Dictionary<string, string> paths = new(StringComparer.OrdinalIgnoreCase);

    public AssemblyLocator(IReadOnlyList<string> folders)
    {
        var cache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        var packages = folders
            .SelectMany(DependencyManifest.In)
            .Select(dependency => dependency.PackagePath)
            .OfType<string>()
            .Select(path => Path.Combine(cache, path));
        foreach (
            var path in folders
                .SelectMany(AssembliesIn)
                .Concat(packages.Where(File.Exists))
                .Concat(SharedFrameworks().SelectMany(AssembliesIn))
        )
        {
            paths.TryAdd(Path.GetFileNameWithoutExtension(path), path);
        }
    }

    public string? Find(string assemblyName) => paths.GetValueOrDefault(assemblyName);

    public static bool IsAssemblyFile(string path) => Path.GetExtension(path).ToUpperInvariant() is ".DLL" or ".EXE";

    // An application's native launcher has the name of its DLL, which must win.
    private static IEnumerable<string> AssembliesIn(string folder) =>
        Directory.EnumerateFiles(folder).Where(IsAssemblyFile).Order(StringComparer.OrdinalIgnoreCase);

    private static IEnumerable<string> SharedFrameworks()
    {
        var runtime = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory());
        var others = runtime.Parent?.Parent is { Name: "shared" } shared ? shared.GetDirectories() : [];
        return others
            .Select(framework => framework.GetDirectories().MaxBy(VersionOf)?.FullName)
            .OfType<string>()
            .Prepend(runtime.FullName);
    }

    private static Version? VersionOf(DirectoryInfo folder) =>
        Version.TryParse(folder.Name.Split('-')[0], out var version) ? version : null;
}

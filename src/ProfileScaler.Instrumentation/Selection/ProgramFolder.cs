using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>The files that make up a built program, and which of them are the user's own assemblies.</summary>
/// <param name="Root">The folder that holds them.</param>
/// <param name="Files">Their full paths.</param>
/// <param name="Own">The assemblies to instrument when there is no <c>--include</c>.</param>
internal sealed record ProgramFolder(string Root, IReadOnlyList<string> Files, IReadOnlySet<string> Own)
{
    private const int DeepestFolder = 32;

    private static readonly string[] BuildOutputSigns = ["*.deps.json", "*.runtimeconfig.json", "*.exe.config"];

    /// <summary>The assemblies that a filter can choose from. Translations hold no code, and a launcher is not the program.</summary>
    public IEnumerable<string> Assemblies => Files.Where(path => Own.Contains(path) || IsCandidate(path));

    public static ProgramFolder OfFolder(string folder)
    {
        var files = Tree(new DirectoryInfo(folder), 0).Order(StringComparer.Ordinal).ToList();
        var manifest = DependencyManifest.In(folder);
        var projects = manifest
            .Where(dependency => dependency.Type == "project")
            .Select(dependency => dependency.FileName)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var own = files
            .Where(path => IsCandidate(path) && Path.GetDirectoryName(path) == folder)
            .Where(path => manifest.Count > 0 ? projects.Contains(Path.GetFileName(path)) : !LooksLikePlatform(path));
        return new ProgramFolder(folder, files, own.ToHashSet());
    }

    /// <summary>One assembly, with the rest of its build output; or, in any other folder, with just what it refers to.</summary>
    public static ProgramFolder OfAssembly(string path)
    {
        if (ImageKind.ReasonToSkip(path) is { } reason)
        {
            var library =
                Path.HasExtension(path) && AssemblyLocator.IsAssemblyFile(path)
                    ? Path.ChangeExtension(path, ".dll")
                    : path + ".dll";
            throw new BadInputException(
                library != path && File.Exists(library)
                    ? $"Cannot instrument {path}: it is the native launcher. Name {library} instead."
                    : $"Cannot instrument {path}: {reason}."
            );
        }

        var folder = Path.GetDirectoryName(path)!;
        var isBuildOutput = BuildOutputSigns.Any(pattern => Directory.EnumerateFiles(folder, pattern).Any());
        var files = isBuildOutput ? Tree(new DirectoryInfo(folder), 0) : WithReferences(path);
        return new ProgramFolder(folder, [.. files.Order(StringComparer.Ordinal)], new HashSet<string> { path });
    }

    /// <summary>The assemblies of .NET itself in a self-contained application, which the recorder runs on.</summary>
    public HashSet<string> RuntimeAssemblies() =>
        [
            .. DependencyManifest
                .In(Root)
                .Where(dependency => dependency.Type == "runtimepack")
                .Select(dependency => Path.Combine(Root, dependency.FileName)),
        ];

    public void RequireWholeRuntime()
    {
        if (
            File.Exists(Path.Combine(Root, "System.Private.CoreLib.dll"))
            && !File.Exists(Path.Combine(Root, "netstandard.dll"))
        )
        {
            throw new BadInputException(
                $"{Root} holds a trimmed application, which lacks parts of .NET that the recorder needs. Publish it with -p:PublishTrimmed=false."
            );
        }
    }

    private static bool IsCandidate(string path) =>
        AssemblyLocator.IsAssemblyFile(path)
        && !path.EndsWith(".resources.dll", StringComparison.OrdinalIgnoreCase)
        && !(
            path.EndsWith(".exe", StringComparison.OrdinalIgnoreCase) && File.Exists(Path.ChangeExtension(path, ".dll"))
        );

    private static bool LooksLikePlatform(string path) =>
        Path.GetFileNameWithoutExtension(path).Split('.')[0]
            is "System"
                or "Microsoft"
                or "FSharp"
                or "mscorlib"
                or "netstandard";

    // Earlier output folders inside this one are not part of the program.
    private static IEnumerable<string> Tree(DirectoryInfo folder, int depth) =>
        depth > DeepestFolder
            ? throw new BadInputException(
                $"{folder.FullName} is more than {DeepestFolder} folders deep. Check for a link that leads back to its own folder."
            )
            : folder
                .EnumerateFiles()
                .Select(file => file.FullName)
                .Concat(
                    folder
                        .EnumerateDirectories()
                        .Where(inner => !File.Exists(Path.Combine(inner.FullName, Recording.ScopeFileName)))
                        .SelectMany(inner => Tree(inner, depth + 1))
                );

    private static IEnumerable<string> WithReferences(string assembly)
    {
        var found = new HashSet<string> { assembly };
        for (var pending = new Stack<string>(found); pending.TryPop(out var path); )
        {
            foreach (
                var reference in References(path)
                    .Select(name => Path.Combine(Path.GetDirectoryName(path)!, Path.GetFileName(name) + ".dll"))
            )
            {
                if (File.Exists(reference) && found.Add(reference))
                {
                    pending.Push(reference);
                }
            }
        }

        return found.Concat(found.Select(path => Path.ChangeExtension(path, ".pdb")).Where(File.Exists));
    }

    private static List<string> References(string path)
    {
        try
        {
            using var module = ModuleDefinition.ReadModule(path);
            return [.. module.AssemblyReferences.Select(reference => reference.Name)];
        }
        catch (Exception failure) when (ImageKind.MeansDamage(failure))
        {
            return [];
        }
    }
}

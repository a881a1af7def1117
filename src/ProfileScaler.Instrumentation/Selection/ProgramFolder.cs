using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>The files that make up a built program, and which assemblies among them are the user's own.</summary>
/// <param name="Root">The top folder.</param>
/// <param name="Files">The full paths of the files, in subfolders too.</param>
/// <param name="OwnFileNames">The file names of the assemblies to count when there is no <c>--include</c>.</param>
internal sealed record ProgramFolder(string Root, IReadOnlyList<string> Files, IReadOnlySet<string> OwnFileNames)
{
    private const int DeepestFolder = 32;
    private const string ManifestExtension = ".deps.json";

    /// <summary>Files that only a build's output folder has.</summary>
    private static readonly string[] BuildOutputSigns = ["*.deps.json", "*.runtimeconfig.json", "*.exe.config"];

    /// <summary>The first parts of the names of assemblies that come with .NET.</summary>
    private static readonly string[] PlatformNames = ["System", "Microsoft", "FSharp", "mscorlib", "netstandard"];

    /// <summary>The file name of the assembly that the user named, by itself or by its project, if any.</summary>
    public string? NamedFileName { get; init; }

    /// <summary>The assemblies that a filter can choose from.</summary>
    public IEnumerable<ProgramFile> Assemblies =>
        Files.Where(path => IsNamed(path) || MayHoldCode(path)).Select(path => new ProgramFile(this, path));

    /// <summary>A build's output, when the projects that went into it are known.</summary>
    /// <param name="folder">The output folder.</param>
    /// <param name="ownAssemblies">The paths of the assemblies that those projects produce, wherever they are.</param>
    public static ProgramFolder OfBuild(string folder, IEnumerable<string> ownAssemblies) =>
        new(folder, AllFiles(folder), NameSet(ownAssemblies));

    /// <summary>A folder of which nothing else is known.</summary>
    public static ProgramFolder OfFolder(string folder)
    {
        var files = AllFiles(folder);

        // A plug-in in a subfolder can have a manifest of its own, beside its assembly.
        var plugInFolders = files.Where(IsManifestOfAssemblyBesideIt).Select(path => Path.GetDirectoryName(path)!);
        var dependencies = plugInFolders.Prepend(folder).Distinct().SelectMany(DependencyManifest.In);
        var own = dependencies.Where(entry => entry.Type == "project").Select(entry => entry.FileName).ToList();

        // With no manifest to go by, every assembly at the top is the user's, unless it is named like part of .NET.
        if (DependencyManifest.In(folder).Count == 0)
        {
            own.AddRange(files.Where(path => Path.GetDirectoryName(path) == folder && !LooksLikePlatform(path)));
        }

        return new ProgramFolder(folder, files, NameSet(own));
    }

    /// <summary>
    /// One assembly, with the rest of its build's output; in any other folder, with what it refers to.
    /// </summary>
    public static ProgramFolder OfAssembly(string path)
    {
        RequireInstrumentable(path);
        var folder = Path.GetDirectoryName(path)!;
        var isBuildOutput = BuildOutputSigns.Any(pattern => Directory.EnumerateFiles(folder, pattern).Any());
        var files = isBuildOutput ? AllFiles(folder) : WithReferences(path);
        return new ProgramFolder(folder, files, NameSet([path])) { NamedFileName = Path.GetFileName(path) };
    }

    public bool IsOwn(string path) => OwnFileNames.Contains(Path.GetFileName(path));

    public bool IsNamed(string path) => Path.GetFileName(path) == NamedFileName;

    /// <summary>Whether a file is part of .NET itself, as in a self-contained application.</summary>
    public bool IsRuntime(string path) =>
        DependencyManifest
            .In(Root)
            .Exists(entry => entry.Type == "runtimepack" && Path.Combine(Root, entry.FileName) == path);

    /// <summary>
    /// Refuses a trimmed application. It is known by having its own copy of .NET but no <c>netstandard.dll</c>, which
    /// trimming always removes.
    /// </summary>
    public void RequireWholeRuntime()
    {
        var isSelfContained = File.Exists(Path.Combine(Root, "System.Private.CoreLib.dll"));
        if (isSelfContained && !File.Exists(Path.Combine(Root, "netstandard.dll")))
        {
            throw new BadInputException(
                $"{Root} holds a trimmed application, which lacks parts of .NET that the recorder needs. "
                    + $"To count it, {PublishStep.Advice}."
            );
        }
    }

    /// <summary>Copies each file to the same place under another folder, unless a file is there already.</summary>
    public void CopyMissingFilesTo(string folder)
    {
        foreach (var file in Files)
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            if (!File.Exists(copy))
            {
                File.Copy(file, copy);
            }
        }
    }

    private static HashSet<string> NameSet(IEnumerable<string> paths) =>
        new(paths.Select(path => Path.GetFileName(path)), StringComparer.OrdinalIgnoreCase);

    private static void RequireInstrumentable(string path)
    {
        var reason = ImageKind.ReasonToSkip(path);
        if (reason is null)
        {
            return;
        }

        // The launcher of App.dll is App.exe on Windows, and App elsewhere.
        var library = AssemblyLocator.IsAssemblyFile(path) ? Path.ChangeExtension(path, ".dll") : path + ".dll";
        var isLauncher = library != path && File.Exists(library);
        throw new BadInputException(
            isLauncher
                ? $"Cannot instrument {path}: it is the native launcher. Name {library} instead."
                : $"Cannot instrument {path}: {reason}."
        );
    }

    // A file of translations holds no code, and an .exe beside a DLL of its name only launches that.
    private static bool MayHoldCode(string path)
    {
        var isTranslation = path.EndsWith(".resources.dll", StringComparison.OrdinalIgnoreCase);
        var isLauncher =
            path.EndsWith(".exe", StringComparison.OrdinalIgnoreCase)
            && File.Exists(Path.ChangeExtension(path, ".dll"));
        return AssemblyLocator.IsAssemblyFile(path) && !isTranslation && !isLauncher;
    }

    private static bool IsManifestOfAssemblyBesideIt(string path) =>
        path.EndsWith(ManifestExtension, StringComparison.Ordinal)
        && File.Exists(path[..^ManifestExtension.Length] + ".dll");

    private static bool LooksLikePlatform(string path) => PlatformNames.Contains(Path.GetFileName(path).Split('.')[0]);

    private static List<string> AllFiles(string folder)
    {
        var files = new List<string>();
        AddFiles(new DirectoryInfo(folder), depth: 0, files);
        files.Sort(StringComparer.Ordinal);
        return files;
    }

    private static void AddFiles(DirectoryInfo folder, int depth, List<string> files)
    {
        if (depth > DeepestFolder)
        {
            throw new BadInputException(
                $"{folder.FullName} is more than {DeepestFolder} folders deep. "
                    + "Check for a link that leads back to its own folder."
            );
        }

        files.AddRange(folder.EnumerateFiles().Select(file => file.FullName));
        foreach (var inner in folder.EnumerateDirectories())
        {
            // Instrumenting leaves a scope file in its output folder. Such a folder is a copy, not part of the program.
            var isEarlierOutput = File.Exists(Path.Combine(inner.FullName, Recording.ScopeFileName));
            if (!isEarlierOutput)
            {
                AddFiles(inner, depth + 1, files);
            }
        }
    }

    /// <summary>An assembly, those beside it that it refers to directly or through others, and their PDBs.</summary>
    private static List<string> WithReferences(string assembly)
    {
        var folder = Path.GetDirectoryName(assembly)!;
        var found = new List<string> { assembly };
        for (var next = 0; next < found.Count; next++)
        {
            var paths = ReferenceNames(found[next])
                .Select(name => Path.Combine(folder, Path.GetFileName(name) + ".dll"));
            var added = paths.Where(File.Exists).Except(found).ToList();
            found.AddRange(added);
        }

        var pdbs = found.Select(path => Path.ChangeExtension(path, ".pdb")).Where(File.Exists);
        return [.. found.Concat(pdbs).Order(StringComparer.Ordinal)];
    }

    private static List<string> ReferenceNames(string path)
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

using System.Security.Cryptography;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Hooking;

/// <summary>Rewrites a temporary build: hooks in the tests, and counters in the code under test. Each assembly is rewritten once, for all of its copies.</summary>
internal sealed class SuiteInstrumenter(SuiteBuild build, SuiteOptions options, string workspace)
{
    public List<PackedMap> Instrument(CancellationToken cancellation)
    {
        var filter = new CodeFilter(options.Code.Include, options.Code.Exclude);
        var demands = new DemandMethods(options.Code.Demands);
        var sources = new SourceFinder([
            .. options.Code.SourceFolders,
            .. build.Projects.Select(project => Path.GetDirectoryName(project.Project)!).Distinct(),
        ]);
        var own = build.Projects.Select(project => NameOf(project.Assembly)).ToHashSet();
        var deployed = build
            .Suites.Select(suite => suite.Output)
            .Distinct()
            .SelectMany(Directory.GetFiles)
            .Where(IsProgramFile)
            .ToList();

        var tests = build
            .Projects.Where(project => project.IsTest)
            .Select(project => NameOf(project.Assembly))
            .ToHashSet();
        tests.UnionWith([.. Builds(deployed.Where(path => own.Contains(NameOf(path)))).Where(Hook).Select(NameOf)]);
        bool IsChosen(string name) => filter.Chooses(name, own.Contains(name)) && !tests.Contains(name);
        RewriteOutcome Count(string path) =>
            Replace(path, staged =>
                new AssemblyRewriter(Path.GetDirectoryName(path)!, filter, demands, sources, key: null).Rewrite(
                    path,
                    staged
                )
            );

        var outcomes = Builds(deployed.Where(path => IsChosen(NameOf(path))))
            .ConvertAll(path =>
            {
                cancellation.ThrowIfCancellationRequested();
                return Count(path);
            });
        List<PackedMap> maps =
        [
            .. outcomes.Select(outcome => outcome.Map).OfType<PackedMap>().DistinctBy(map => map.Id),
        ];
        filter.RequireAllMatched(deployed.Select(NameOf).Where(own.Contains));
        if (maps.Count == 0)
        {
            throw new BadInputException(
                "There is no code under test: the tests refer to no project with code to count. Name an assembly with --include, and check --exclude."
            );
        }

        demands.RequireAllMatched(maps.Select(map => map.Map));
        outcomes
            .SelectMany(outcome => outcome.Warnings)
            .Append(DemandMethods.DoubleCounting(maps.Select(map => map.Map)))
            .OfType<string>()
            .Distinct()
            .ToList()
            .ForEach(options.Warn);
        return maps;
    }

    private bool Hook(string path) => Replace(path, staged =>
        {
            using var loaded = new LoadedModule(
                path,
                new AssemblyLocator([Path.GetDirectoryName(path)!]),
                readSymbols: true
            );
            var methods = TestMethods.In(loaded.Module);
            if (methods.Count == 0 && !build.Suites.Any(suite => NameOf(suite.Assembly) == NameOf(path)))
            {
                return false;
            }

            TestHookInserter.Insert(loaded.Module, methods);
            if (options.PerTest)
            {
                SerialRunning.Mark(loaded.Module);
            }

            loaded.Write(staged, strongNameKey: null);
            return true;
        });

    // Whatever is staged, the assembly and its PDB, takes the place of each copy. Deleting first never writes through a link.
    private T Replace<T>(string path, Func<string, T> rewrite)
    {
        var (name, content) = Identity(path);
        var folders = build
            .Projects.Select(project => project.Output)
            .Distinct()
            .Where(output =>
                Path.Combine(output, name) is var copy && File.Exists(copy) && Identity(copy).Content == content
            )
            .ToList();
        using var stage = new TemporaryFolder(Path.Combine(workspace, "stage"));
        var result = rewrite(Path.Combine(stage.Path, name));
        foreach (var file in Directory.GetFiles(stage.Path))
        {
            foreach (var copy in folders.Select(folder => Path.Combine(folder, Path.GetFileName(file))))
            {
                File.Delete(copy);
                File.Copy(file, copy);
            }
        }

        return result;
    }

    private static List<string> Builds(IEnumerable<string> paths) => [.. paths.DistinctBy(Identity)];

    private static (string Name, string Content) Identity(string path) =>
        (Path.GetFileName(path), Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))));

    // An .exe beside a DLL of its name is only a launcher.
    private static bool IsProgramFile(string path) =>
        AssemblyLocator.IsAssemblyFile(path)
        && (Path.ChangeExtension(path, ".dll") is var library && (library == path || !File.Exists(library)));

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);
}

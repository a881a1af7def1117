using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Testing.Building;

namespace ProfileScaler.Testing.Hooking;

/// <summary>What instrumenting a suite found, and the making of its profile needs.</summary>
/// <param name="Maps">The map of each build that is counted.</param>
/// <param name="Scope">The ids of those that are in the profile even if they never run.</param>
/// <param name="RetriedMethods">The names of the tests that are run again when they fail.</param>
/// <param name="AsyncVoidMethods">The names of the tests that return before they end, with no task to follow.</param>
internal sealed record InstrumentedSuite(
    IReadOnlyList<PackedMap> Maps,
    IReadOnlySet<string> Scope,
    IReadOnlySet<string> RetriedMethods,
    IReadOnlySet<string> AsyncVoidMethods
);

/// <summary>
/// Fills the copies of test projects' outputs: hooks in the tests, and probes in the code under test.
/// </summary>
internal sealed class SuiteInstrumenter(SuiteBuild build, OutputCopies copies, RewriteCache cache, SuiteOptions options)
{
    private readonly HashSet<string> ofTestProjects =
    [
        .. build.Projects.Where(each => each.IsTest).Select(each => each.AssemblyName),
    ];

    /// <exception cref="BadInputException">There is no code under test, or an option matches nothing.</exception>
    public InstrumentedSuite Instrument(CancellationToken cancellation)
    {
        var outputs = build.TestProjects.Select(project => project.Counted.Output).Distinct();
        var ownAssemblies = build.Projects.Select(project => project.Assembly).ToList();
        var programs = outputs.Select(output => ProgramFolder.OfBuild(output, ownAssemblies)).ToList();
        var files = programs.SelectMany(program => program.Assemblies).ToList();
        var ownFiles = files.FindAll(file => file.Program.IsOwn(file.Path));
        var rewriter = new ProgramRewriter(CodeOptions(), programs) { Cache = cache };

        // Any project may hold tests for others to inherit. Once that is known, the test projects can be hooked while
        // the code under test gets its counters.
        options.Code.Progress?.Invoke("Instrumenting");
        var hooked = Hook(ownFiles.Where(file => !ofTestProjects.Contains(file.Name)), cancellation);
        var holdingTests = hooked.Where(each => each.Result.HoldsTests).Select(each => each.Name).ToHashSet();
        holdingTests.UnionWith(ofTestProjects);
        var chosen = files.Where(rewriter.Chooses).Where(file => !holdingTests.Contains(file.Name)).ToList();
        List<RewrittenAssembly> assemblies = [];
        SideBySide.Run(
            () => hooked.AddRange(Hook(ownFiles.Where(file => ofTestProjects.Contains(file.Name)), cancellation)),
            () => assemblies.AddRange(rewriter.Rewrite(chosen, CopyOf, cancellation))
        );

        rewriter.RequireGlobsMatched(ownFiles.Select(file => file.Name));
        RequireSomeCode(assemblies);
        rewriter.RequireDemandsMatched(assemblies);

        CompleteCopies(programs);
        Describe(assemblies);
        var scope = rewriter.Scope(assemblies);
        var rewritten = assemblies.Select(assembly => assembly.Outcome.Map).OfType<PackedMap>();
        var maps = rewritten.Concat(scope).DistinctBy(map => map.Id);
        return new InstrumentedSuite(
            [.. maps],
            scope.Select(map => map.Id).ToHashSet(),
            hooked.SelectMany(each => each.Result.RetriedMethods).ToHashSet(),
            hooked.SelectMany(each => each.Result.AsyncVoidMethods).ToHashSet()
        );
    }

    private static string Skipped(RewrittenAssembly assembly) =>
        $"{assembly.Copies.Name} is not counted: {assembly.Outcome.ReasonSkipped}.";

    private static void RequireSomeCode(List<RewrittenAssembly> assemblies)
    {
        if (assemblies.TrueForAll(assembly => assembly.Outcome.Map is null))
        {
            const string Message =
                "There is no code under test: the tests refer to no project with code to count. "
                + "Name an assembly with --include, and check --exclude.";
            throw new BadInputException(string.Join(' ', assemblies.Select(Skipped).Prepend(Message)));
        }
    }

    // Tests patch and inspect the code more than programs do, so they always get the plainest probes.
    private InstrumentationOptions CodeOptions()
    {
        var projectFolders = build.Projects.Select(project => project.Folder).Distinct();
        return options.Code with
        {
            SourceFolders = [.. options.Code.SourceFolders, .. projectFolders],
            PlainProbes = true,
        };
    }

    private string CopyOf(ProgramFile file) => Path.Combine(copies.Of(file.Program.Root), file.RelativePath);

    private List<(string Name, HookedAssembly Result)> Hook(
        IEnumerable<ProgramFile> files,
        CancellationToken cancellation
    )
    {
        var builds = AssemblyCopies.Group(files);
        var results = SideBySide.Run(builds.Count, Environment.ProcessorCount, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            return (builds[index].Name, HookIfItHoldsTests(builds[index]));
        });
        return [.. results];
    }

    private HookedAssembly HookIfItHoldsTests(AssemblyCopies assembly)
    {
        using var stage = new TemporaryFolder();
        var settings = new HookSettings(ofTestProjects.Contains(assembly.Name), IsSerial: options.PerTest);
        var job = new RewriteJob(assembly.Original, [settings.ToString()], new SourceFinder([]), stage.Path);
        var hooked = cache.Run(job, (locator, _) =>
            HookedAssembly.Of(job.File.Path, locator, job.Destination, settings)
        );
        if (hooked.HoldsTests)
        {
            assembly.ReplaceAll(stage.Path, CopyOf);
        }

        return hooked;
    }

    private void CompleteCopies(List<ProgramFolder> programs)
    {
        foreach (var program in programs)
        {
            program.CopyMissingFilesTo(copies.Of(program.Root));
            RecorderFile.WriteTo(copies.Of(program.Root));
        }

        if (options.PerTest)
        {
            foreach (var test in build.TestProjects.Select(project => project.Counted))
            {
                SerialRunning.Configure(copies.Of(test), test.AssemblyName);
            }
        }
    }

    private void Describe(List<RewrittenAssembly> assemblies)
    {
        var counted = assemblies
            .Where(each => each.Outcome.Map is not null)
            .Select(each => each.Copies.Name)
            .ToHashSet();
        options.Note($"Counting {string.Join(", ", counted.Order(StringComparer.Ordinal))}.");
        foreach (var skipped in assemblies.Where(assembly => assembly.Outcome.Map is null).Select(Skipped).Distinct())
        {
            options.Note(skipped);
        }

        var advice = TestHelpers.Advice(build.Projects, counted);
        if (advice is not null)
        {
            options.Note(advice);
        }

        ProgramRewriter.Warnings(assemblies).ForEach(options.Warn);
    }
}

using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Caching;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Selection;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Instrumentation;

/// <summary>One build of a chosen assembly, and what became of it.</summary>
internal sealed record RewrittenAssembly(AssemblyCopies Copies, RewriteOutcome Outcome, bool HasDemandMethods);

/// <summary>
/// Chooses the assemblies to count in one or more program folders, and writes an instrumented file for every copy of
/// each. Both <c>instrument</c> and <c>test</c> use it, so that they choose alike.
/// </summary>
internal sealed class ProgramRewriter
{
    private readonly InstrumentationOptions options;
    private readonly CodeFilter filter;
    private readonly DemandMethods demands;
    private readonly RequestDemands? requests;
    private readonly SourceFinder sources;
    private readonly StrongNameKey? key;

    /// <param name="options">The filters, demand methods, source folders and key. The paths are not used.</param>
    /// <param name="programs">The programs, near which sources are looked for too.</param>
    public ProgramRewriter(InstrumentationOptions options, IEnumerable<ProgramFolder> programs)
    {
        this.options = options;
        filter = new CodeFilter(options.Include, options.Exclude);
        demands = new DemandMethods(options.Demands);
        requests = RequestDemands.Of(options);
        sources = new SourceFinder(options.SourceFolders, [.. programs.Select(program => program.Root)]);
        key = options.KeyFile is null ? null : new StrongNameKey(options.KeyFile);
    }

    /// <summary>Keeps rewritten assemblies from one run to the next.</summary>
    public RewriteCache Cache { get; init; } = RewriteCache.None;

    /// <summary>What the user should know of the assemblies that were rewritten.</summary>
    public static List<string> Warnings(IReadOnlyList<RewrittenAssembly> assemblies)
    {
        // A map from the cache is still packed, and without demand methods there is no need to wait for it.
        var hasDemandMethods = assemblies.Any(assembly => assembly.HasDemandMethods);
        var doubleCounting = hasDemandMethods ? DemandMethods.DoubleCounting(MapsOf(assemblies)) : null;
        var ofEach = assemblies.SelectMany(assembly => assembly.Outcome.Warnings);
        return [.. ofEach.Append(doubleCounting).OfType<string>().Distinct()];
    }

    /// <summary>The maps that are in the profile even if their code never runs, with that of any requests.</summary>
    /// <remarks>
    /// A subfolder can hold another build of an assembly, such as an old <c>publish</c>. That is counted if it runs,
    /// but is not listed otherwise. Code that never runs adds to the program's length, and so would make the scale
    /// factor smaller and the bound too low. So of each name, only the builds nearest the top folder are listed.
    /// </remarks>
    public List<PackedMap> Scope(IEnumerable<RewrittenAssembly> assemblies)
    {
        List<PackedMap> scope = requests is null ? [] : [requests.Map];
        var counted = assemblies.Where(assembly => assembly.Outcome.Map is not null);
        foreach (var builds in counted.GroupBy(assembly => assembly.Copies.Name))
        {
            var leastDepth = builds.Min(build => build.Copies.LeastDepth);
            var nearestTop = builds.Where(build => build.Copies.LeastDepth == leastDepth);
            scope.AddRange(nearestTop.Select(build => build.Outcome.Map!));
        }

        return [.. scope.DistinctBy(map => map.Id)];
    }

    /// <summary>Whether the filters choose a file.</summary>
    public bool Chooses(ProgramFile file) => filter.Chooses(file.Name, byDefault: file.Program.IsOwn(file.Path));

    /// <summary>Rewrites the chosen files, several at a time.</summary>
    /// <param name="chosen">The files.</param>
    /// <param name="destinationOf">Where a file belongs in the output.</param>
    /// <param name="cancellation">Stops the work between two assemblies.</param>
    public List<RewrittenAssembly> Rewrite(
        IEnumerable<ProgramFile> chosen,
        Func<ProgramFile, string> destinationOf,
        CancellationToken cancellation
    )
    {
        var builds = AssemblyCopies.Group(chosen);
        var settings = CountedAssembly.SettingsOf(options);
        var rewritten = SideBySide.Run(builds.Count, Environment.ProcessorCount, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Rewrite(builds[index], settings, destinationOf);
        });

        // A skipped build, such as a reference assembly in a subfolder, is no news if another of its name is counted.
        var counted = rewritten
            .Where(build => build.Outcome.Map is not null)
            .Select(build => build.Copies.Name)
            .ToHashSet();
        return [.. rewritten.Where(build => build.Outcome.Map is not null || !counted.Contains(build.Copies.Name))];
    }

    /// <summary>Call it once the files have been chosen and rewritten.</summary>
    /// <exception cref="BadInputException">A glob has matched nothing.</exception>
    public void RequireGlobsMatched(IEnumerable<string> namesToOffer) =>
        filter.RequireAllMatched(namesToOffer, options.NoteIdleExclusion);

    /// <exception cref="BadInputException">A demand method's name has matched nothing.</exception>
    public void RequireDemandsMatched(IEnumerable<RewrittenAssembly> assemblies) =>
        demands.RequireAllMatched(MapsOf(assemblies));

    private static IEnumerable<AssemblyMap> MapsOf(IEnumerable<RewrittenAssembly> assemblies) =>
        assemblies.Select(assembly => assembly.Outcome.Map?.Map).OfType<AssemblyMap>();

    private static RewrittenAssembly Skipped(AssemblyCopies copies, string reason) =>
        new(copies, RewriteOutcome.Skipped(reason), HasDemandMethods: false);

    private RewrittenAssembly Rewrite(
        AssemblyCopies copies,
        List<string> settings,
        Func<ProgramFile, string> destinationOf
    )
    {
        var (program, path) = copies.Original;
        if (program.IsRuntime(path))
        {
            return Skipped(copies, "it is part of .NET itself, which the recorder runs on");
        }

        // Where there is any --include, a file is chosen only if one of them matches it.
        var isAskedFor = options.Include.Count > 0 || program.IsNamed(path);
        if (!isAskedFor && ImageKind.IsCompilerPlugIn(path))
        {
            return Skipped(copies, "it is a source generator or an analyser. To count it, name it with --include");
        }

        options.Progress?.Invoke($"Instrumenting {Path.GetFileName(path)}");
        // The build is rewritten once, into a temporary folder, and copied from there to the place of each copy.
        using var stage = new TemporaryFolder();
        var job = new RewriteJob(copies.Original, settings, sources, stage.Path);
        var counted = Cache.Run(job, (locator, finder) => AddCounters(path, locator, finder, job.Destination));
        filter.NoteMatched(counted.MatchedGlobs);
        demands.NoteMatched(counted.MatchedDemands);
        if (counted.Outcome.Map is not null)
        {
            copies.ReplaceAll(stage.Path, destinationOf);
        }

        return new RewrittenAssembly(copies, counted.Outcome, HasDemandMethods: counted.MatchedDemands.Count > 0);
    }

    // Each assembly gets a filter and demand methods of its own, so that the cache can keep what it alone has matched.
    private CountedAssembly AddCounters(string path, AssemblyLocator locator, SourceFinder finder, string destination)
    {
        var ownFilter = new CodeFilter(options.Include, options.Exclude);
        var ownDemands = new DemandMethods(options.Demands);
        var rewriter = new AssemblyRewriter(
            ownFilter,
            ownDemands,
            requests,
            finder,
            key,
            options.PlainProbes,
            options.Recorder
        );
        var outcome = rewriter.Rewrite(path, locator, destination);
        return new CountedAssembly(outcome, [.. ownFilter.Matched], [.. ownDemands.Matched]);
    }
}

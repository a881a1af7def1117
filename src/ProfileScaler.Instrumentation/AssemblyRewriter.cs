using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Mapping;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Selection;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Runtime.Hooks;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation;

/// <summary>What became of one assembly: a map, or a reason for having none.</summary>
internal sealed record RewriteOutcome(PackedMap? Map, string? ReasonSkipped, IReadOnlyList<string> Warnings)
{
    /// <summary>Whether a first try, with the PDB, failed. The cause may be one that passes.</summary>
    public bool IsSecondTry { get; init; }

    public static RewriteOutcome Skipped(string reason) => new(null, reason, []);
}

/// <summary>Maps one assembly, adds its probes and its hook, and writes the result.</summary>
/// <param name="filter">Which types to count.</param>
/// <param name="demands">The methods whose calls are demands.</param>
/// <param name="requests">Null unless HTTP requests are the demands.</param>
/// <param name="sources">Finds source files.</param>
/// <param name="key">Signs again the assemblies that it signed, if given.</param>
/// <param name="plainProbes">Whether every segment gets a probe, even one whose count could be derived.</param>
/// <param name="form">How the assembly gets to the recorder.</param>
internal sealed class AssemblyRewriter(
    CodeFilter filter,
    DemandMethods demands,
    RequestDemands? requests,
    SourceFinder sources,
    StrongNameKey? key,
    bool plainProbes,
    RecorderForm form
)
{
    /// <summary>From about this many segments, each step of a rewrite leaves tens of megabytes behind.</summary>
    private const int SegmentsWorthCollecting = 100_000;

    /// <summary>A map, and what the rewriting needs to know of the same code.</summary>
    /// <param name="Map">The map.</param>
    /// <param name="Plan">Its counters.</param>
    /// <param name="Methods">All the methods that have code, counted or not.</param>
    /// <param name="DemandMethods">The counted methods whose calls are demands.</param>
    private sealed record MappedModule(
        AssemblyMap Map,
        ProbePlan Plan,
        List<MethodDefinition> Methods,
        List<MethodDefinition> DemandMethods
    );

    /// <param name="path">The assembly, which is not changed.</param>
    /// <param name="locator">Finds the assemblies that it refers to.</param>
    /// <param name="destination">The file to write. The PDB goes beside it.</param>
    /// <exception cref="BadInputException">The assembly is damaged, or is instrumented already.</exception>
    public RewriteOutcome Rewrite(string path, AssemblyLocator locator, string destination)
    {
        var reason = ImageKind.ReasonToSkip(path);
        if (reason is not null)
        {
            return RewriteOutcome.Skipped(reason);
        }

        try
        {
            return Rewrite(path, destination, locator, readSymbols: true);
        }
        catch (Exception failure)
            when (failure is not (BadInputException or OperationCanceledException or OutOfMemoryException))
        {
            // Only a second try can tell a bad PDB from a bad assembly.
            return RewriteWithoutPdb(path, destination, locator, failure);
        }
    }

    // What a step has worked with has lived long, and the collector would rather grow the heap than look at it again.
    private static void FreeLeftovers(AssemblyMap map, GCCollectionMode mode)
    {
        if (map.SegmentCount >= SegmentsWorthCollecting)
        {
            GC.Collect(GC.MaxGeneration, mode, blocking: true, compacting: mode == GCCollectionMode.Aggressive);
        }
    }

    private static List<string> WarningsOfImage(LoadedModule loaded, string fileName)
    {
        var warnings = new List<string>();
        if (!loaded.Module.HasSymbols)
        {
            warnings.Add($"{fileName} has no PDB, so lengths are estimated from IL and there are no source lines.");
        }

        if (loaded.IsPrecompiled)
        {
            warnings.Add(
                $"{fileName} loses its ReadyToRun code, which has no counters, and so starts more "
                    + $"slowly. To compile it after it is rewritten, {PublishStep.Advice}."
            );
        }

        return warnings;
    }

    private static string? WarningOfObstacle(MethodDefinition demandMethod)
    {
        var obstacle = DemandHookInserter.Obstacle(demandMethod);
        return obstacle is null
            ? null
            : $"The demand method {Signatures.SourceName(demandMethod)} cannot be followed to its end, "
                + $"since {obstacle}. Its calls are counted, but reach cannot be recorded. "
                + "For that, name a method that waits for the work.";
    }

    /// <summary>
    /// Gives the hook what the recorder needs. Each derivation is stored as two 32-bit numbers: the counter to add, and
    /// the counter without a probe that it is added to. The order must be kept, since one derived count can feed the
    /// next.
    /// </summary>
    private static void FillHook(InjectedHook hook, PackedMap map, ProbePlan plan)
    {
        var indices = plan.Derivations.SelectMany(pair => new[] { pair.From, pair.To });
        hook.Returns(nameof(ModuleHook.SegmentCount), map.Map.SegmentCount);
        hook.Returns(nameof(ModuleHook.MapId), map.Id);
        hook.Returns(nameof(ModuleHook.Derivations), [.. indices.SelectMany(BitConverter.GetBytes)]);
        hook.Returns(nameof(ModuleHook.Map), map.Bytes);
        hook.Returns(nameof(ModuleHook.MethodStarts), [.. plan.MethodStarts.SelectMany(BitConverter.GetBytes)]);
    }

    /// <summary>Adds the hook, and returns it with the demand methods that are to report to it.</summary>
    private (InjectedHook Hook, HashSet<MethodDefinition> Followed) AddHook(
        LoadedModule loaded,
        List<MethodDefinition> demandMethods,
        List<string> warnings
    )
    {
        var obstacles = demandMethods.Select(WarningOfObstacle).OfType<string>().ToList();
        warnings.AddRange(obstacles);

        // To follow a demand is to note the segments that it enters. If one demand method cannot be followed, none in
        // the assembly is, since reach would then leave that method's demands out.
        var canBeFollowed = obstacles.Count == 0;
        HashSet<MethodDefinition> followed = canBeFollowed ? [.. demandMethods] : [];
        var hook =
            followed.Count > 0
                ? new InjectedHook(loaded, form, typeof(ModuleHook), typeof(DemandHook))
                : new InjectedHook(loaded, form, typeof(ModuleHook));
        hook.Returns(nameof(ModuleHook.CanBeFollowed), canBeFollowed ? 1 : 0);
        return (hook, followed);
    }

    /// <summary>The change that gives each counted method its probes, and each followed one its reports.</summary>
    private BodyChange AddingProbes(MappedModule mapped, InjectedHook hook, HashSet<MethodDefinition> followed)
    {
        var probes = new ProbeInserter(
            mapped.Plan,
            hook,
            isOptimized: mapped.Map.Optimized == true,
            mayBeTrimmed: form == RecorderForm.Linked
        );
        var reports = followed.Count > 0 ? new DemandHookInserter(hook) : null;

        void AddTo(MethodDefinition method)
        {
            // The same code is cut in the same way, so these are the blocks that were mapped.
            if (mapped.Plan.Counts(method))
            {
                probes.Insert(new MethodBlocks(method));
            }

            if (followed.Contains(method))
            {
                reports!.Insert(method);
            }
        }

        return new BodyChange(mapped.Methods, AddTo);
    }

    private RewriteOutcome RewriteWithoutPdb(
        string path,
        string destination,
        AssemblyLocator locator,
        Exception withPdb
    )
    {
        var fault = withPdb is SymbolsNotMatchingException ? "is from another build" : "cannot be read";
        var warning =
            $"The PDB of {Path.GetFileName(path)} {fault}, so lengths are estimated from IL and there are no source "
            + "lines. Build it again to get both.";
        try
        {
            var outcome = Rewrite(path, destination, locator, readSymbols: false);
            return outcome with { Warnings = [warning], IsSecondTry = true };
        }
        catch (Exception cause) when (ImageKind.MeansDamage(cause))
        {
            throw ImageKind.Damaged(path, cause);
        }
    }

    /// <summary>The assembly's map with what its sources tell, or null if it has nothing to count.</summary>
    private MappedModule? Map(LoadedModule loaded, string path, AssemblyLocator locator, List<string> warnings)
    {
        SourceAnalysis StartAnalysis(List<BuildDocument> files) =>
            new(BuildReader.Read(loaded, files, locator), sources);

        // A portable PDB lists the source files, so they can be read while the IL is mapped.
        var listed = loaded.Module.HasSymbols ? PdbDocuments.Of(path) : [];
        using var early = listed is null ? null : StartAnalysis(listed);

        // A Debug build is not made for speed, so nothing is gained by leaving probes out of it.
        var planner = new ProbePlanner(deriveCounts: !plainProbes && loaded.IsOptimized);
        var mapper = new ModuleMapper(loaded.Module, filter, demands);
        var map = mapper.Map(whenMapped: planner.Add) with { Optimized = loaded.IsOptimized };
        if (map.Methods.IsEmpty)
        {
            return null;
        }

        FreeLeftovers(map, GCCollectionMode.Forced);
        using var late = early is null ? StartAnalysis(BuildReader.KnownDocuments(mapper.Documents)) : null;
        var annotated = (early ?? late)!.Annotate(map, warnings);
        return new MappedModule(annotated, planner.Plan(), mapper.Methods, mapper.DemandMethods);
    }

    private RewriteOutcome Rewrite(string path, string destination, AssemblyLocator locator, bool readSymbols)
    {
        using var loaded = new LoadedModule(path, locator, readSymbols);
        var warnings = WarningsOfImage(loaded, Path.GetFileName(path));

        // The analysis of sources reads the assembly as it was built, so it must end before the hook is added.
        var mapped = Map(loaded, path, locator, warnings);
        if (mapped is null)
        {
            return RewriteOutcome.Skipped("it has no code to count, or all of it is excluded");
        }

        // Packing and writing need large arrays, which do not fit in the gaps, so the room is given back to the system.
        FreeLeftovers(mapped.Map, GCCollectionMode.Aggressive);

        // Packing needs only the map, so it runs on another thread while the hook is added.
        var packing = Task.Run(() => new PackedMap(mapped.Map));
        var (hook, followed) = AddHook(loaded, mapped.DemandMethods, warnings);

        var packed = packing.GetAwaiter().GetResult();
        FillHook(hook, packed, mapped.Plan);
        hook.Returns(nameof(ModuleHook.Requests), requests?.Settings ?? []);
        loaded.Write(destination, key?.BlobFor(loaded.Module.Assembly.Name), AddingProbes(mapped, hook, followed));
        return new RewriteOutcome(packed, ReasonSkipped: null, warnings);
    }
}

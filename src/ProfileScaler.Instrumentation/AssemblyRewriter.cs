using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Mapping;
using ProfileScaler.Instrumentation.Placement;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Sources;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation;

/// <summary>What became of one file: a map, or a reason for having none.</summary>
internal sealed record RewriteOutcome(
    string Path,
    PackedMap? Map,
    string? ReasonSkipped = null,
    params IReadOnlyList<string> Warnings
);

/// <summary>Maps one assembly, adds its counters, and writes the result.</summary>
internal sealed class AssemblyRewriter(
    string programRoot,
    CodeFilter filter,
    DemandMethods demands,
    SourceFinder sources,
    StrongNameKey? key,
    bool tuned = true
)
{
    public RewriteOutcome Rewrite(string path, string destination)
    {
        if (ImageKind.ReasonToSkip(path) is { } reason)
        {
            return new RewriteOutcome(path, null, reason);
        }

        var locator = new AssemblyLocator([Path.GetDirectoryName(path)!, programRoot]);
        try
        {
            return Rewrite(path, destination, locator, readSymbols: true);
        }
        catch (Exception withSymbols) when (withSymbols is not (BadInputException or OperationCanceledException))
        {
            // Only a second try can tell a bad PDB from a bad assembly.
            try
            {
                var cause =
                    withSymbols is Mono.Cecil.Cil.SymbolsNotMatchingException
                        ? "is from another build"
                        : "cannot be read";
                return Rewrite(path, destination, locator, readSymbols: false) with
                {
                    Warnings =
                    [
                        $"The PDB of {Path.GetFileName(path)} {cause}, so lengths are estimated from IL and there are no source lines. Build it again to get both.",
                    ],
                };
            }
            catch (Exception cause) when (ImageKind.MeansDamage(cause))
            {
                throw ImageKind.Damaged(path, cause);
            }
        }
    }

    private RewriteOutcome Rewrite(string path, string destination, AssemblyLocator locator, bool readSymbols)
    {
        using var loaded = new LoadedModule(path, locator, readSymbols);
        var mapper = new ModuleMapper(loaded.Module, filter, demands);
        var map = mapper.Map();
        if (map.Methods.IsEmpty)
        {
            return new RewriteOutcome(path, null, "it has no code to count, or all of it is excluded");
        }

        List<string> warnings = map.LengthsEstimated
            ? [$"{Path.GetFileName(path)} has no PDB, so lengths are estimated from IL and there are no source lines."]
            : [];
        var annotated = SourceAnalysis.Annotate(
            map,
            BuildReader.Read(loaded, path, mapper.Documents, locator),
            sources,
            warnings
        );

        // The analysis of sources reads the IL too, so only packing can go on while that is rewritten.
        var packing = Task.Run(() => new PackedMap(annotated));

        // In a Debug build, a breakpoint must be hit in the method where it was set.
        var plan = new ProbePlan(mapper.Counted, tuned && loaded.IsOptimized);
        var fetchSlab = HookInjector.Inject(loaded.Module);
        ProbeInserter.Insert(plan, fetchSlab);
        var packed = packing.GetAwaiter().GetResult();
        HookInjector.Fill(fetchSlab.DeclaringType, packed, plan.Derivations);
        loaded.Write(destination, key?.BlobFor(loaded.Module.Assembly.Name));
        return new RewriteOutcome(path, packed, null, warnings);
    }
}

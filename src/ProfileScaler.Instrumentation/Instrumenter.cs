using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Instrumentation;

/// <summary>Copies a program, adding a counter to each segment of the chosen assemblies.</summary>
public static class Instrumenter
{
    /// <summary>Writes the output folder whole, or not at all.</summary>
    /// <exception cref="BadInputException">The input cannot be instrumented, or an option matches nothing.</exception>
    public static InstrumentationResult Instrument(
        InstrumentationOptions options,
        CancellationToken cancellation = default
    )
    {
        var input = FullPath(options.Input);
        options = options with { Output = FullPath(options.Output) };
        if (!Path.Exists(input))
        {
            throw new BadInputException(
                $"There is no file or folder {options.Input}. Name an assembly, a build's output folder, or a project."
            );
        }

        // Options that conflict are refused before a build, which can take minutes.
        _ = RequestDemands.Of(options);

        var project = ProjectFile.Find(input, unlessFolderHas: AssemblyLocator.IsAssemblyFile);
        if (project is not null)
        {
            return InstrumentProject(project, options, cancellation);
        }

        var isFolder = Directory.Exists(input);
        OutputFolder.RequireUsable(options.Output, input, isFolder);
        var program = isFolder ? ProgramFolder.OfFolder(input) : ProgramFolder.OfAssembly(input);
        return InstrumentProgram(program, options, cancellation);
    }

    /// <summary>Rewrites the assemblies that the options choose, and checks that each option has matched.</summary>
    internal static List<RewrittenAssembly> RewriteChosen(
        ProgramFolder program,
        ProgramRewriter rewriter,
        string ifNothingIsChosen,
        Func<ProgramFile, string> destinationOf,
        CancellationToken cancellation
    )
    {
        var assemblies = rewriter.Rewrite(program.Assemblies.Where(rewriter.Chooses), destinationOf, cancellation);
        rewriter.RequireGlobsMatched(program.Assemblies.Select(file => file.Name));
        RequireSomeCode(ifNothingIsChosen, assemblies);
        rewriter.RequireDemandsMatched(assemblies);
        cancellation.ThrowIfCancellationRequested();
        return assemblies;
    }

    internal static InstrumentationResult ResultOf(List<RewrittenAssembly> assemblies, string output)
    {
        var counted = assemblies.Where(assembly => assembly.Outcome.Map is not null);
        var skipped = assemblies.Where(assembly => assembly.Outcome.Map is null);
        return new InstrumentationResult(
            output,
            [.. counted.Select(assembly => Describe(assembly, output))],
            [.. skipped.Select(assembly => new SkippedAssembly(assembly.Copies.Name, assembly.Outcome.ReasonSkipped!))],
            [.. ProgramRewriter.Warnings(assemblies)]
        );
    }

    private static InstrumentationResult InstrumentProject(
        string project,
        InstrumentationOptions options,
        CancellationToken cancellation
    )
    {
        // The first check refuses a bad output before the build. The second needs the folder that the build writes to.
        OutputFolder.RequireUsable(options.Output, project, inputIsFolder: false);
        var built = ProjectOutput.Of(project, options, cancellation);
        OutputFolder.RequireUsable(options.Output, built.Main.Output, inputIsFolder: true);

        // A library's build leaves its packages in the NuGet cache, so the two may have to be gathered in one folder.
        using var scratch = new TemporaryFolder();
        var projectFolders = built.Projects.Select(each => each.Folder).Distinct();
        var withSources = options with { SourceFolders = [.. options.SourceFolders, .. projectFolders] };
        return InstrumentProgram(built.Gather(scratch.Path), withSources, cancellation);
    }

    private static InstrumentationResult InstrumentProgram(
        ProgramFolder program,
        InstrumentationOptions options,
        CancellationToken cancellation
    )
    {
        program.RequireWholeRuntime();
        var rewriter = new ProgramRewriter(options, [program]);
        using var output = new OutputFolder(options.Output, program);
        var ifNothingIsChosen =
            $"There is nothing to instrument in {options.Input}. Name a build's output folder, and check --include "
            + $"and --exclude. For a single-file or native AOT application, {PublishStep.Advice}.";
        var assemblies = RewriteChosen(program, rewriter, ifNothingIsChosen, output.StagedPath, cancellation);
        output.Commit(rewriter.Scope(assemblies));
        return ResultOf(assemblies, options.Output);
    }

    private static void RequireSomeCode(string ifNothingIsChosen, List<RewrittenAssembly> assemblies)
    {
        if (assemblies.Count == 0)
        {
            throw new BadInputException(ifNothingIsChosen);
        }

        if (assemblies.TrueForAll(assembly => assembly.Outcome.Map is null))
        {
            var (copies, outcome, _) = assemblies[0];
            throw new BadInputException($"Cannot instrument {copies.Original.Path}: {outcome.ReasonSkipped}.");
        }
    }

    private static InstrumentedAssembly Describe(RewrittenAssembly assembly, string output)
    {
        var map = assembly.Outcome.Map!.Map;
        var path = Path.Combine(output, assembly.Copies.Original.RelativePath);
        var length = map.Methods.SelectMany(method => method.Segments).Sum(segment => segment.Length);
        return new InstrumentedAssembly(
            map.Name,
            path,
            map.Methods.Length,
            map.SegmentCount,
            length,
            map.LengthsEstimated
        );
    }

    private static string FullPath(string path)
    {
        if (path.Length == 0)
        {
            throw new BadInputException("A path is empty. Name both the input and the output folder.");
        }

        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }
}

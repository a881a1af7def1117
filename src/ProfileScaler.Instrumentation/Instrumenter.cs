using System.Runtime.ExceptionServices;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Sources;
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

        var project = ProjectFile.Find(input, unlessFolderHas: AssemblyLocator.IsAssemblyFile);
        OutputFolder.RequireUsable(
            options.Output,
            project ?? input,
            inputIsFolder: project is null && Directory.Exists(input)
        );
        if (project is null)
        {
            return Instrument(
                Directory.Exists(input) ? ProgramFolder.OfFolder(input) : ProgramFolder.OfAssembly(input),
                options,
                cancellation
            );
        }

        options.Progress?.Invoke($"Building {Path.GetFileName(project)}");
        using var artifacts = new TemporaryFolder();
        var built = ProjectBuilder.Build(
            project,
            options.Configuration,
            options.Framework,
            artifacts.Path,
            cancellation
        );
        return Instrument(
            ProgramFolder.OfFolder(built),
            options with
            {
                SourceFolders = [.. options.SourceFolders, Path.GetDirectoryName(project)!],
            },
            cancellation
        );
    }

    private static InstrumentationResult Instrument(
        ProgramFolder program,
        InstrumentationOptions options,
        CancellationToken cancellation
    )
    {
        program.RequireWholeRuntime();
        var filter = new CodeFilter(options.Include, options.Exclude);
        var demands = new DemandMethods(options.Demands);
        var rewriter = new AssemblyRewriter(
            program.Root,
            filter,
            demands,
            new SourceFinder(options.SourceFolders),
            options.KeyFile is null ? null : new StrongNameKey(options.KeyFile),
            tuned: !options.PlainProbes
        );
        var runtime = program.RuntimeAssemblies();
        var chosen = program.Assemblies.Where(path => filter.Chooses(NameOf(path), program.Own.Contains(path)));

        using var output = new OutputFolder(options.Output, program);
        RewriteOutcome Rewrite(string path)
        {
            if (runtime.Contains(path))
            {
                return new RewriteOutcome(path, null, "it is part of .NET itself, which the recorder runs on");
            }

            options.Progress?.Invoke($"Instrumenting {Path.GetFileName(path)}");
            return rewriter.Rewrite(path, output.PrepareFor(path));
        }

        var outcomes = InParallel([.. chosen], Rewrite, cancellation);
        var maps = outcomes.Where(outcome => outcome.Map is not null).Select(outcome => outcome.Map!).ToList();
        filter.RequireAllMatched(program.Assemblies.Select(NameOf));
        RequireSomeCode(options.Input, outcomes);
        demands.RequireAllMatched(maps.Select(map => map.Map));
        cancellation.ThrowIfCancellationRequested();
        output.Commit(maps);
        return new InstrumentationResult(
            options.Output,
            [
                .. outcomes
                    .Where(outcome => outcome.Map is not null)
                    .Select(outcome =>
                        Describe(
                            outcome,
                            Path.Combine(options.Output, Path.GetRelativePath(program.Root, outcome.Path))
                        )
                    ),
            ],
            [
                .. outcomes
                    .Where(outcome => outcome.Map is null)
                    .Select(outcome => new SkippedAssembly(NameOf(outcome.Path), outcome.ReasonSkipped!)),
            ],
            [
                .. outcomes
                    .SelectMany(outcome => outcome.Warnings)
                    .Append(DemandMethods.DoubleCounting(maps.Select(map => map.Map)))
                    .OfType<string>(),
            ]
        );
    }

    private static RewriteOutcome[] InParallel(
        string[] paths,
        Func<string, RewriteOutcome> rewrite,
        CancellationToken cancellation
    )
    {
        var outcomes = new RewriteOutcome[paths.Length];
        try
        {
            var limits = new ParallelOptions
            {
                CancellationToken = cancellation,
                MaxDegreeOfParallelism = Environment.ProcessorCount,
            };
            Parallel.For(0, paths.Length, limits, index => outcomes[index] = rewrite(paths[index]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return outcomes;
    }

    private static void RequireSomeCode(string input, RewriteOutcome[] outcomes)
    {
        if (outcomes.All(outcome => outcome.Map is null))
        {
            throw new BadInputException(
                outcomes.Length > 0
                    ? $"Cannot instrument {outcomes[0].Path}: {outcomes[0].ReasonSkipped}."
                    : $"There is nothing to instrument in {input}. Name a build's output folder, and check --include and --exclude. "
                        + "For a single-file or native AOT application, publish it with -p:PublishSingleFile=false -p:PublishAot=false first."
            );
        }
    }

    private static InstrumentedAssembly Describe(RewriteOutcome outcome, string path)
    {
        var map = outcome.Map!.Map;
        return new(
            map.Name,
            path,
            map.Methods.Length,
            map.SegmentCount,
            map.Methods.SelectMany(method => method.Segments).Sum(segment => segment.Length),
            map.LengthsEstimated
        );
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    private static string FullPath(string path) =>
        path.Length > 0
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : throw new BadInputException("A path is empty. Name both the input and the output folder.");
}

using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>The program that a project's ordinary build produces.</summary>
/// <param name="Main">The project itself, for the chosen framework.</param>
/// <param name="Projects">It and the projects that it refers to, directly or through others.</param>
internal sealed record ProjectOutput(BuiltProject Main, IReadOnlyList<BuiltProject> Projects)
{
    /// <summary>Builds the project in place, unless the options say that it is built already.</summary>
    /// <exception cref="BadInputException">It does not build, or has not been built.</exception>
    public static ProjectOutput Of(string project, InstrumentationOptions options, CancellationToken cancellation)
    {
        var builder = new ProjectBuilder(project, options.Configuration, properties: []);
        var framework = ChooseFramework(project, builder.Frameworks(cancellation), options.Framework);
        if (!options.NoBuild)
        {
            options.Progress?.Invoke($"Building {Path.GetFileName(project)}");
        }

        var projects = options.NoBuild
            ? builder.Describe(cancellation)
            : builder.Build(framework, restore: true, cancellation);
        var main = projects.First(built => built.IsAskedFor && (framework is null || built.Framework == framework));
        main.RequireBuilt();
        return new ProjectOutput(main, projects);
    }

    /// <summary>The files of the program.</summary>
    /// <param name="scratch">
    /// An empty folder. A library's build leaves its packages in the NuGet cache, so a library that has any is gathered
    /// here with them, to be loaded or counted.
    /// </param>
    public ProgramFolder Gather(string scratch)
    {
        var ownAssemblies = Projects.Select(project => project.Assembly).ToList();
        var program = ProgramFolder.OfBuild(Main.Output, ownAssemblies);
        var missingPackages = DependencyManifest
            .CachedPackageFiles(Main.Output)
            .Where(path => !File.Exists(Path.Combine(Main.Output, Path.GetFileName(path))))
            .ToList();
        if (!Main.IsExecutable && missingPackages.Count > 0)
        {
            // The whole output is copied, and the packages go beside it as they would for an executable. NuGet has
            // already chosen one version of each.
            program.CopyMissingFilesTo(scratch);
            foreach (var path in missingPackages)
            {
                File.Copy(path, Path.Combine(scratch, Path.GetFileName(path)), overwrite: true);
            }

            program = ProgramFolder.OfBuild(scratch, ownAssemblies);
        }

        return program with
        {
            NamedFileName = Path.GetFileName(Main.Assembly),
        };
    }

    /// <summary>
    /// The framework to ask the build for. It is null if the project has only one, as in a plain build.
    /// </summary>
    private static string? ChooseFramework(string project, List<string> frameworks, string? wanted)
    {
        var isSettled = wanted is null ? frameworks.Count <= 1 : frameworks.Contains(wanted);
        if (!isSettled)
        {
            throw new BadInputException(
                $"{project} targets {Wording.List(frameworks)}. Choose one of them with --framework."
            );
        }

        return frameworks.Count > 1 ? wanted : null;
    }
}

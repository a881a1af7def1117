using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Selection;

namespace ProfileScaler.Instrumentation;

/// <summary>
/// The step that the MSBuild package adds to <c>dotnet publish</c>, before trimming, ReadyToRun, bundling and native
/// AOT. It writes only the files that are new or changed, and MSBuild publishes each in the place of its namesake.
/// </summary>
internal static class PublishStep
{
    /// <summary>What to tell a user whose program has been through one of those steps already.</summary>
    public const string Advice =
        "add the package ProfileScaler.Build to its project, and publish with -p:ProfileScaler=true";

    /// <param name="options">
    /// Its input is a folder with a copy of the assemblies that are being published, laid out as they will be.
    /// </param>
    /// <param name="ownAssemblies">The file names of the project's assembly, and then of its references'.</param>
    /// <param name="cancellation">Stops the work between two assemblies.</param>
    /// <exception cref="Input.BadInputException">There is no code to count, or an option matches nothing.</exception>
    public static InstrumentationResult Run(
        InstrumentationOptions options,
        IReadOnlyList<string> ownAssemblies,
        CancellationToken cancellation
    )
    {
        var input = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Input));
        var output = Directory.CreateDirectory(options.Output).FullName;
        var program = ProgramFolder.OfBuild(input, ownAssemblies) with { NamedFileName = ownAssemblies[0] };

        var rewriter = new ProgramRewriter(options, [program]);
        string DestinationOf(ProgramFile file) => Path.Combine(output, file.RelativePath);
        const string IfNothingIsChosen = "There is nothing to instrument: --include and --exclude leave no assembly.";
        var assemblies = Instrumenter.RewriteChosen(program, rewriter, IfNothingIsChosen, DestinationOf, cancellation);

        var scope = rewriter.Scope(assemblies);
        if (options.Recorder == RecorderForm.Linked)
        {
            LinkedRecorderFile.WriteTo(output, ScopeFile.Content(scope));
        }
        else
        {
            RecorderFile.WriteTo(output);
            ScopeFile.WriteTo(output, scope);
        }

        return Instrumenter.ResultOf(assemblies, output);
    }
}

using ProfileScaler.Instrumentation.Loading;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Sources;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>One rewrite of one assembly, with all that it may depend on.</summary>
/// <param name="File">The assembly.</param>
/// <param name="Settings">Every choice that the result depends on.</param>
/// <param name="Sources">Finds source files.</param>
/// <param name="Stage">The empty folder to which the rewritten files go.</param>
internal sealed record RewriteJob(ProgramFile File, IReadOnlyList<string> Settings, SourceFinder Sources, string Stage)
{
    /// <summary>Where the rewritten assembly goes.</summary>
    public string Destination => Path.Combine(Stage, Path.GetFileName(File.Path));

    /// <summary>Finds the assemblies that this one refers to, beside it or at the top of its program.</summary>
    public AssemblyLocator Locator(Action<string, string?>? observer = null) =>
        new([Path.GetDirectoryName(File.Path)!, File.Program.Root]) { Observer = observer };
}

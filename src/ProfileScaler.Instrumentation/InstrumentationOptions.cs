using ProfileScaler.Instrumentation.Rewriting;

namespace ProfileScaler.Instrumentation;

/// <summary>What to instrument, and where to put it.</summary>
/// <param name="Input">An assembly, a build's output folder, or a project to build. A copy is instrumented.</param>
/// <param name="Output">The folder to write: new, empty, or an earlier output.</param>
public sealed record InstrumentationOptions(string Input, string Output)
{
    /// <summary>
    /// Globs for the code to count: an assembly name, or <c>[assembly]type</c>. With none, it is the user's own
    /// assemblies.
    /// </summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Globs for the code to leave as it is.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The methods, as <c>Namespace.Type.Method</c>, each entry to which is one demand.</summary>
    public IReadOnlyList<string> Demands { get; init; } = [];

    /// <summary>Whether each ASP.NET Core HTTP request is one demand. There must then be no demand methods.</summary>
    public bool Requests { get; init; }

    /// <summary>Globs for the paths whose requests are no demands, such as <c>/health*</c>.</summary>
    public IReadOnlyList<string> ExcludedPaths { get; init; } = [];

    /// <summary>Folders to search for source files that are not where the PDB says.</summary>
    public IReadOnlyList<string> SourceFolders { get; init; } = [];

    /// <summary>The configuration in which to build a project.</summary>
    public string Configuration { get; init; } = "Release";

    /// <summary>The target framework to build, for a project that has several.</summary>
    public string? Framework { get; init; }

    /// <summary>A <c>.snk</c> file, to sign again the assemblies that it signed. .NET Framework checks that.</summary>
    public string? KeyFile { get; init; }

    /// <summary>Whether to take a project's output as it is, without building it first.</summary>
    public bool NoBuild { get; init; }

    /// <summary>Whether every segment gets a probe of its own, even one whose count must equal another's.</summary>
    public bool PlainProbes { get; init; }

    /// <summary>Told of each step as it starts.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>Told of each glob of <see cref="Exclude"/> that matches nothing. If null, that is an error.</summary>
    internal Action<string>? NoteIdleExclusion { get; init; }

    /// <summary>How the counted assemblies get to the recorder.</summary>
    internal RecorderForm Recorder { get; init; }
}

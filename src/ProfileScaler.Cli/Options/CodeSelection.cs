using System.CommandLine;
using ProfileScaler.Instrumentation;

namespace ProfileScaler.Cli.Options;

/// <summary>The options that say which code to count, and what a demand is.</summary>
internal sealed class CodeSelection
{
    private readonly Option<string[]> include = Flags.Repeated(
        "--include",
        "GLOB",
        "Count this assembly, or [assembly]type. The default is your own assemblies."
    );
    private readonly Option<string[]> exclude = Flags.Repeated(
        "--exclude",
        "GLOB",
        "Do not count this assembly, or [assembly]type."
    );
    private readonly Option<string[]> demand = Flags.Repeated(
        "--demand",
        "METHOD",
        "Take each call of this Namespace.Type.Method as one demand."
    );
    private readonly Option<bool> requests = Flags.Switch(
        "--requests",
        "Take each ASP.NET Core HTTP request as one demand."
    );
    private readonly Option<string[]> excludePath = Flags.Repeated(
        "--exclude-path",
        "GLOB",
        "Do not take requests for this path, such as /health*, as demands."
    );
    private readonly Option<string[]> sources = CommonFlags.Sources();

    public IEnumerable<Symbol> Symbols => [include, exclude, demand, requests, excludePath, sources];

    /// <summary>A copy of the instrumentation options, with the selection filled in.</summary>
    public InstrumentationOptions Apply(Invocation given, InstrumentationOptions options) =>
        options with
        {
            Include = given.Repeated(include),
            Exclude = given.Repeated(exclude),

            // The file serves several programs. A glob of it that matches nothing here only leaves more code counted.
            NoteIdleExclusion = given.IsTyped(exclude) ? null : given.Terminal.Say,
            Demands = given.Repeated(demand),
            Requests = given.IsSet(requests),
            ExcludedPaths = given.Repeated(excludePath),
            SourceFolders = given.Repeated(sources),
        };
}

using System.CommandLine;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// The options that narrow the scope of an analysis. A command only declares them: <see cref="ProfileLedger"/> applies
/// them to every profile that it reads.
/// </summary>
internal static class ScopeFlags
{
    private const string Include = "--include";
    private const string Exclude = "--exclude";

    public static IEnumerable<Symbol> Create() =>
        [
            Flags.Repeated(Include, "GLOB", "Analyse only this assembly, or [assembly]type."),
            Flags.Repeated(Exclude, "GLOB", "Leave this assembly, or [assembly]type, out of the analysis."),
        ];

    /// <summary>The filter that a command line gives. It is empty if there is none.</summary>
    public static CodeFilter FilterOf(ParseResult parsed) => new(ValuesOf(parsed, Include), ValuesOf(parsed, Exclude));

    private static string[] ValuesOf(ParseResult parsed, string name)
    {
        var options = parsed.CommandResult.Command.Options.OfType<Option<string[]>>();
        var option = options.FirstOrDefault(each => each.Name == name);
        return option is null ? [] : parsed.GetValue(option) ?? [];
    }
}

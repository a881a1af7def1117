using System.CommandLine;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Cli.Options;

/// <summary>
/// The options that narrow the scope of an analysis. A command only declares them: <see cref="ProfileLedger"/> applies
/// them to every profile that it reads.
/// </summary>
internal static class ScopeFlags
{
    public const string Include = "--include";
    public const string Exclude = "--exclude";

    public static IEnumerable<Symbol> Create() =>
        [
            new AnalysisGlobs(Flags.Repeated(Include, "GLOB", "Analyse only this assembly, or [assembly]type.")),
            new AnalysisGlobs(
                Flags.Repeated(Exclude, "GLOB", "Leave this assembly, or [assembly]type, out of the analysis.")
            ),
        ];

    /// <summary>The filter that a command's options give. It is empty if there is none.</summary>
    public static CodeFilter FilterOf(OptionValues values) => new(values.TextsOf(Include), values.TextsOf(Exclude));

    /// <summary>Its type tells such an option from the one of the same name that says what to record.</summary>
    internal sealed class AnalysisGlobs : Option<string[]>
    {
        public AnalysisGlobs(Option<string[]> repeated)
            : base(repeated.Name)
        {
            HelpName = repeated.HelpName;
            Description = repeated.Description;
            Arity = repeated.Arity;
        }
    }
}

using ProfileScaler.Cli.Options;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Cli.Configuration;

/// <summary>Fits the scope in <c>profilescaler.json</c> to the profiles that a command is about to analyse.</summary>
/// <remarks>
/// A flag's glob is refused if it matches nothing, but the file's globs serve every command. Code that they exclude is
/// usually not recorded in the first place, and a table may be of another program altogether. So the profiles are
/// looked at first, and only the globs that leave out some of their code are passed on.
/// </remarks>
/// <param name="run">The command's options.</param>
/// <param name="profiles">The profiles that it names.</param>
/// <param name="note">Takes a remark on a setting that had no effect.</param>
/// <param name="warn">Takes a warning.</param>
internal sealed class ScopeInAnalysis(
    OptionValues run,
    ProfilePreview profiles,
    Action<string> note,
    Action<string> warn
)
{
    private List<SegmentTable> Tables => profiles.All();

    /// <summary>The part of a setting that is to be applied, or null. Any other setting is returned as it is.</summary>
    public ConfigSetting? Fit(ConfigSetting setting)
    {
        if (run.Named(setting.Key.Option) is not ScopeFlags.AnalysisGlobs)
        {
            return setting;
        }

        if (Tables.Count == 0)
        {
            return null;
        }

        var matching = setting with { Values = [.. setting.Values.Where(Matches)] };
        var isInclude = setting.Key.Option == ScopeFlags.Include;
        if (isInclude)
        {
            WarnOfUnmatched(setting, matching);
        }

        var narrows = !matching.Values.IsEmpty && (!isInclude || LeavesOutCode(new CodeFilter(matching.Values, [])));
        if (!narrows)
        {
            note($"\"{setting.Key.Name}\" leaves out none of the code that was read.");
            return null;
        }

        return matching;
    }

    /// <summary>A misspelt inclusion leaves out code that the user wants, which a misspelt exclusion cannot.</summary>
    private void WarnOfUnmatched(ConfigSetting include, ConfigSetting matching)
    {
        var names = Wording.List(Tables.Select(table => table.Name), "or");
        var effect = matching.Values.IsEmpty ? "so it is not applied" : "so the result says nothing of that code";
        foreach (var glob in include.Values.Except(matching.Values))
        {
            warn($"'{glob}' under \"{include.Key.Name}\" matches nothing in {names}, {effect}.");
        }
    }

    private bool Matches(string glob) => LeavesOutCode(new CodeFilter([], [glob]));

    private bool LeavesOutCode(CodeFilter filter) =>
        Tables.Exists(table => Narrowing.Apply(table, filter).Rows.Any(row => row.Segment.IsLeftOut));
}

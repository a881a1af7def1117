using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Caching;

/// <summary>The result of adding counters to an assembly.</summary>
/// <param name="Outcome">Its map and warnings.</param>
/// <param name="MatchedGlobs">The globs of the filters that matched any of its types.</param>
/// <param name="MatchedDemands">The names of demand methods that matched any of its methods.</param>
internal sealed record CountedAssembly(
    RewriteOutcome Outcome,
    IReadOnlyList<string> MatchedGlobs,
    IReadOnlyList<string> MatchedDemands
) : IRewriteResult<CountedAssembly>
{
    public bool MayBeKept => !Outcome.IsSecondTry;

    /// <summary>
    /// The options that the result depends on. Source folders are not among them, since the cache checks what is found
    /// there.
    /// </summary>
    public static List<string> SettingsOf(InstrumentationOptions options) =>
        [
            .. options.Include.Select(glob => $"include {glob}"),
            .. options.Exclude.Select(glob => $"exclude {glob}"),
            .. options.Demands.Select(name => $"demand {name}"),
            .. options.ExcludedPaths.Select(glob => $"exclude path {glob}"),
            $"requests {options.Requests}",
            $"plain probes {options.PlainProbes}",
            $"recorder {options.Recorder}",
            $"key {new FileMarks().Of(options.KeyFile)}",
        ];

    public static CountedAssembly Read(BinaryReader reader)
    {
        var hasMap = reader.ReadBoolean();
        var map = hasMap ? new PackedMap(reader.ReadString(), reader.ReadBlock()) : null;
        var reasonSkipped = hasMap ? null : reader.ReadString();
        var warnings = reader.ReadTexts();
        var globs = reader.ReadTexts();
        var demands = reader.ReadTexts();
        return new CountedAssembly(new RewriteOutcome(map, reasonSkipped, warnings), globs, demands);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Outcome.Map is not null);
        if (Outcome.Map is not null)
        {
            writer.Write(Outcome.Map.Id);
            writer.WriteBlock(Outcome.Map.Bytes);
        }
        else
        {
            writer.Write(Outcome.ReasonSkipped!);
        }

        writer.WriteTexts(Outcome.Warnings);
        writer.WriteTexts(MatchedGlobs);
        writer.WriteTexts(MatchedDemands);
    }
}

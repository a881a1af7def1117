using System.Text.Json;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>Shows how much of a build's code is the same as another's, how much changed and how much is new.</summary>
internal static class BuildMatchView
{
    public static string Describe(this BuildMatch match)
    {
        var bySource = match.MatchedBySource > 0 ? $" ({Numbers.Percent(match.MatchedBySource)} by source)" : "";
        return $"{Numbers.Percent(match.Matched)} matched{bySource}, "
            + $"{Numbers.Percent(match.Changed)} changed, {Numbers.Percent(match.New)} new";
    }

    public static void WriteMatching(this Utf8JsonWriter json, BuildMatch match)
    {
        json.WriteStartObject("matching");
        json.WriteNumber("matched", match.Matched);
        json.WriteNumber("matchedBySource", match.MatchedBySource);
        json.WriteNumber("changed", match.Changed);
        json.WriteNumber("new", match.New);
        json.WriteEndObject();
    }
}

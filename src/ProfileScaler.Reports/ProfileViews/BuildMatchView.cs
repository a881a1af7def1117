using System.Text.Json;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ProfileViews;

internal static class BuildMatchView
{
    public static string Describe(this BuildMatch match) =>
        $"{Numbers.Percent(match.Matched)} matched{(match.MatchedBySource > 0 ? $" ({Numbers.Percent(match.MatchedBySource)} by source)" : "")}, "
        + $"{Numbers.Percent(match.Changed)} changed, {Numbers.Percent(match.New)} new";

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

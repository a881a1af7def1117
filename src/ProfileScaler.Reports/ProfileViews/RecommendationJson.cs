using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>Writes the JSON of <c>recommend</c>, whose keys are listed in docs/commands.md.</summary>
internal static class RecommendationJson
{
    public static void Write(Utf8JsonWriter json, Recommendation advice)
    {
        json.WriteFigures(("worstScale", advice.WorstScale));
        long? runs = advice.After is null ? null : RecommendationWording.TotalRuns(advice);
        json.WriteOptional("runs", runs);
        var hasTarget = advice.Options.TargetScale is not null || advice.Options.TargetBound is not null;
        if (hasTarget)
        {
            json.WriteBoolean("targetReached", !advice.TargetOutOfReach);
        }

        WriteOutlook(json, "before", advice.Before);
        WriteOutlook(json, "after", advice.After);
        json.WriteMatching(advice.Matching);
        json.WriteString("assumptions", RecommendationWording.FreshInputs);
        json.WriteObjects("mix", advice.Mix, entry =>
        {
            json.WriteString("name", entry.Name);
            json.WriteNumber("weight", entry.Weight);
            json.WriteOptional("runs", entry.Runs);
            json.WriteOptional("scale", entry.Scale);
        });
        json.WriteObjects("holes", advice.Holes, hole => WriteHole(json, hole));
    }

    private static void WriteOutlook(Utf8JsonWriter json, string name, Outlook? outlook)
    {
        if (outlook is null)
        {
            return;
        }

        var bound = outlook.Bound is null
            ? Figure.Withheld("Give --faults N for the bound itself.")
            : Figure.Of(outlook.Bound.Value);
        json.WriteStartObject(name);
        json.WriteNumber("demands", outlook.Demands);
        json.WriteOptional("scaleFactor", outlook.ScaleFactor);
        json.WriteOptional("boundPerFault", outlook.BoundPerFault);
        json.WriteFigures(("bound", bound));
        json.WriteEndObject();
    }

    private static void WriteHole(Utf8JsonWriter json, Hole hole)
    {
        json.WriteSegment(AsOneSegment(hole));
        json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName(hole.Kind.ToString()));
        json.WriteOptional("share", hole.Share);
        json.WriteOptional("moduleExecutions", hole.ModuleExecutions);
        json.WriteTexts("conditions", hole.Conditions);
        json.WriteTexts("segments", hole.Segments.Select(segment => segment.Id));
    }

    /// <summary>The hole's first segment, given the whole hole's length and all its lines in that file.</summary>
    private static SegmentInfo AsOneSegment(Hole hole)
    {
        var first = hole.Segments[0];
        var inSameFile = hole.Segments.Where(segment => segment.File == first.File);
        var lines = inSameFile.SelectMany(segment => segment.Lines).Distinct();
        return first with { Lines = [.. lines.Order()], Length = hole.Segments.Sum(segment => segment.Length) };
    }
}

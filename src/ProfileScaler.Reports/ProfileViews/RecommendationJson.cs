using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>Writes the JSON of <c>recommend</c>, whose keys are listed in docs/reference/commands.md.</summary>
internal static class RecommendationJson
{
    public static void Write(Utf8JsonWriter json, Recommendation advice)
    {
        json.WriteString("by", CamelCase(advice.Model));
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
        json.WriteObjects("mix", advice.Mix, entry => WriteMixEntry(json, entry));
        json.WriteTexts("sweeps", advice.Sweeps);
        json.WriteNumber("startUpShare", advice.StartUpShare);
        var items = new RecommendationItems(advice);
        json.WriteObjects("methods", advice.Methods, item => WriteMethod(json, item, items));
        json.WriteObjects("holes", advice.Holes, hole => WriteHole(json, hole));
    }

    private static string CamelCase(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static void WriteMixEntry(Utf8JsonWriter json, MixEntry entry)
    {
        json.WriteString("name", entry.Name);
        json.WriteNumber("weight", entry.Weight);
        json.WriteOptional("runs", entry.Runs);
        json.WriteOptional("scale", entry.Scale);
        if (!entry.Cases.IsEmpty)
        {
            json.WriteObjects("cases", entry.Cases, each => WriteMixEntry(json, each));
        }
    }

    private static void WriteMethod(Utf8JsonWriter json, MethodHoles item, RecommendationItems items)
    {
        json.WriteString("assembly", item.First.Segments[0].Assembly);
        json.WriteString("method", item.IsWholeAssembly ? null : item.First.Member);
        json.WriteString("kind", CamelCase(item.First.Urgency));
        json.WriteOptional("share", item.Share);
        json.WriteString("advice", $"{RecommendationItems.Name(item)}: {items.Finding(item)}");
        json.WriteTexts("holes", item.Holes.Select(hole => hole.Segments[0].Id));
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
        json.WriteString("kind", CamelCase(hole.Kind));
        json.WriteOptional("share", hole.Share);
        json.WriteOptional("moduleExecutions", hole.ModuleExecutions);
        json.WriteOptional("testReach", hole.Reach?.Tests);
        json.WriteOptional("useShare", hole.Reach?.UseShare);
        json.WriteOptional("testsNeeded", hole.Reach?.TestsNeeded);
        json.WriteString("generatedMember", hole.Segments[0].GeneratedMember);
        json.WriteTexts("conditions", hole.Conditions);
        json.WriteTexts("segments", hole.Segments.Select(segment => segment.Id));
    }

    /// <summary>The hole's first segment, given the whole hole's length and all its lines in that file.</summary>
    private static SegmentInfo AsOneSegment(Hole hole)
    {
        var first = hole.Segments[0];
        var inSameFile = hole.Segments.Where(segment => segment.File == first.File);
        var lines = inSameFile.SelectMany(segment => segment.Lines).Distinct();
        return first with { Lines = [.. lines.Order()], Length = hole.Length };
    }
}

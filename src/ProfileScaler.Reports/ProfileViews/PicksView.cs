using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling.Picking;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>Shows the result of <c>pick</c>: the field demands to make into tests, and the bound after each.</summary>
/// <param name="picks">The result.</param>
/// <param name="copies">Where each pick's file was copied to, or nothing.</param>
/// <param name="sources">The files to quote.</param>
internal sealed class PicksView(Picks picks, IReadOnlyList<string> copies, SourceExcerpts sources) : IResultView
{
    public const string Caution =
        "A pick is evidence only once its result is checked: give each new test an expected result that you have "
        + "verified, and not merely what the program gives today.";

    private const string Assumptions =
        $"The bound is the one by reach, which assumes that {ComparisonWording.TrialByReach}. "
        + "It is the better guide to what to test, but can be too low, so quote the larger bound that 'compare' gives.";

    private const int MostMethods = 3;
    private const int LongestQuote = 76;

    private readonly bool namesProcesses = picks.NeedProcesses;

    /// <summary>The result in one sentence.</summary>
    public string Answer
    {
        get
        {
            if (picks.Items.IsEmpty)
            {
                return "No field demand is left that would add to the tests.";
            }

            var (before, after) = (picks.Items[0].Before, picks.Items[^1].After);
            var these = picks.Items.Length == 1 ? "this field demand" : $"these {picks.Items.Length} field demands";
            var faults = picks.Comparison.Options.Faults is double number
                ? $"for {Numbers.WithNoun(Numbers.Given(number), "fault")}"
                : "for each fault";
            return $"Making tests of {these} lowers the bound by reach from {Numbers.Bound(before)} to "
                + $"{Numbers.Bound(after)} per demand, {faults}.";
        }
    }

    /// <summary>How the user finds a demand: by its file, or by its ordinal and any trace id.</summary>
    public string NameOf(KeptDemand demand)
    {
        if (demand.File.Length > 0)
        {
            return demand.File;
        }

        var process = namesProcesses ? $" of process {demand.Process}" : "";
        var trace = demand.TraceId.Length > 0 ? $", trace id {demand.TraceId}" : "";
        return $"demand {demand.Name}{process}{trace}";
    }

    /// <summary>What a pick adds, as in "tests 12 lines for the first time, in A (a.cs:3) and B (b.cs:9)".</summary>
    public string WhatItTests(Pick pick)
    {
        if (EarlierWithSameCode(pick) is int earlier)
        {
            return $"adds one more test, above all to the same code as pick {earlier} ({pick.Strengthened!.Place})";
        }

        if (pick.NewlyTested.IsEmpty)
        {
            return $"adds a test to thinly tested code, above all {Describe(pick.Strengthened!)}";
        }

        var lines = pick.NewlyTested.Select(SourceExcerpts.PlaceKey).Distinct().Count();
        var methods = pick.NewlyTested.DistinctBy(segment => segment.Method).Select(Describe).ToList();
        var named = methods.Take(MostMethods).ToList();
        if (methods.Count > MostMethods)
        {
            named.Add(Wording.Count(methods.Count - MostMethods, "more method"));
        }

        return $"newly tests {Wording.Count(lines, "line")}, in {Wording.List(named)}";
    }

    /// <summary>The code on which a pick gains most.</summary>
    public static SegmentInfo MainCode(Pick pick) => pick.NewlyTested.FirstOrDefault() ?? pick.Strengthened!;

    /// <summary>The line of that code. Null if it is not at hand, or an earlier pick has shown it.</summary>
    public string? Quote(Pick pick) =>
        EarlierWithSameCode(pick) is null ? sources.Quote(MainCode(pick), LongestQuote) : null;

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, Tone.Answer);
        foreach (var (index, pick) in picks.Items.Index())
        {
            var copy = index < copies.Count ? $" Copied to {copies[index]}." : "";
            var quote = Quote(pick) is string code ? $"\n   {code}" : "";
            yield return new Paragraph(
                $"{index + 1}. {NameOf(pick.Demand)} {WhatItTests(pick)}. "
                    + $"The bound becomes {Numbers.Bound(pick.After)}.{copy}{quote}"
            );
        }

        yield return new Paragraph(Caution, Tone.Alarm);
        yield return new Paragraph(
            $"{Assumptions} The picks are from {Wording.Count(picks.Candidates, "field demand")}.",
            Tone.Aside
        );
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteObjects("picks", picks.Items.Index(), each =>
        {
            var (index, pick) = each;
            json.WriteString("demand", pick.Demand.Name);
            json.WriteString("file", NullIfEmpty(pick.Demand.File));
            json.WriteNumber("ordinal", pick.Demand.Ordinal);
            json.WriteString("traceId", NullIfEmpty(pick.Demand.TraceId));
            json.WriteString("process", NullIfEmpty(pick.Demand.Process));
            json.WriteNumber("before", pick.Before);
            json.WriteNumber("after", pick.After);
            json.WriteString("copy", copies.ElementAtOrDefault(index));
            json.WriteObjects("newlyTested", pick.NewlyTested, json.WriteSegment);
        });
        json.WriteNumber("faults", picks.Comparison.Options.Faults ?? 1);
        json.WriteNumber("candidates", picks.Candidates);
        json.WriteString("assumptions", $"{Assumptions} {Caution}");
    }

    /// <summary>The number of the first pick that gains most on the same line, if this one tests nothing new.</summary>
    private int? EarlierWithSameCode(Pick pick)
    {
        if (!pick.NewlyTested.IsEmpty)
        {
            return null;
        }

        var place = SourceExcerpts.PlaceKey(MainCode(pick));
        var first = picks.Items.Index().First(each => SourceExcerpts.PlaceKey(MainCode(each.Item)) == place);
        return ReferenceEquals(first.Item, pick) ? null : first.Index + 1;
    }

    private static string? NullIfEmpty(string text) => text.Length == 0 ? null : text;

    private static string Describe(SegmentInfo segment) =>
        segment.File is null || segment.Method is null
            ? segment.Place
            : $"{SourceExcerpts.TypeAndMethod(segment.Method)} ({segment.Place})";
}

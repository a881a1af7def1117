using System.Text.Json;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows the result of <c>recommend</c>: which tests to write more of, what that would do to the bound, and the holes,
/// which are pieces of code that need tests of their own. See docs/recommending.md.
/// </summary>
/// <param name="advice">The result.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each table of the summary.</param>
internal sealed class RecommendationView(Recommendation advice, SourceExcerpts sources, int top) : IResultView
{
    private const int MostConditions = 3;

    public IEnumerable<Part> Summarize()
    {
        var tone = advice.TargetOutOfReach ? Tone.Alarm : Tone.Answer;
        yield return new Paragraph(RecommendationWording.Answer(advice), tone);
        if (advice.After is not null)
        {
            yield return EffectOfPlan(advice.Before, advice.After);
        }

        var whyScaleRises = RecommendationWording.WhyScaleRises(advice);
        if (whyScaleRises is not null)
        {
            yield return new Paragraph(whyScaleRises);
        }

        var chosen = RecommendationWording.ChosenCandidates(advice);
        if (chosen.Count > 0)
        {
            yield return MixTable(chosen);
        }

        if (!advice.Holes.IsEmpty)
        {
            yield return HolesTable();
        }

        yield return new Paragraph(Assumptions(), Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json) => RecommendationJson.Write(json, advice);

    private static Facts EffectOfPlan(Outlook? before, Outlook after)
    {
        string Change(Func<Outlook, string> figure) =>
            before is null ? figure(after) : $"{figure(before)} now, {figure(after)} after";

        var boundName = after.Bound is null ? "Bound per fault" : "Bound";
        return new Facts([
            ("Demands", Change(outlook => Numbers.Rounded(outlook.Demands))),
            ("Scale factor", Change(outlook => Numbers.Bound(outlook.ScaleFactor))),
            (boundName, Change(BoundText)),
        ]);
    }

    /// <summary>The bound or, if no number of faults was given, the bound for one. Neither can exceed 1.</summary>
    private static string BoundText(Outlook outlook) =>
        Numbers.Bound(outlook.Bound ?? Math.Min(1, outlook.BoundPerFault));

    /// <summary>The innermost conditions that lead to a hole, one to a line.</summary>
    private static IEnumerable<string> ConditionLines(Hole hole)
    {
        var someAreLeftOut = hole.Conditions.Length > MostConditions;
        var conjunction = someAreLeftOut ? "... and" : "when";
        foreach (var condition in hole.Conditions.TakeLast(MostConditions))
        {
            yield return $"  {conjunction} {condition}";
            conjunction = "and";
        }
    }

    private Listing MixTable(List<MixEntry> chosen)
    {
        const string Title = "Write more cases like these";
        var hasNumbersOfRuns = advice.After is not null;
        if (hasNumbersOfRuns)
        {
            return Listing.Top(
                Title,
                [Column.Number("Runs"), Column.Number("Share"), Column.Text("Like")],
                chosen,
                top,
                entry => [Numbers.Count(entry.Runs ?? 0), Numbers.Percent(entry.Weight), entry.Name]
            );
        }

        return Listing.Top(Title, [Column.Number("Share"), Column.Text("Like")], chosen, top, entry =>
            [Numbers.Percent(entry.Weight), entry.Name]
        );
    }

    private Listing HolesTable() =>
        Listing.Top(
            advice.After is null ? "Holes" : "Holes that remain",
            [Column.Number("Share"), Column.Number("Module tests"), Column.Text("Where")],
            advice.Holes,
            top,
            hole => [Numbers.Percent(hole.Share), Numbers.BoundOrDash(hole.ModuleExecutions), Describe(hole)]
        );

    /// <summary>The hole's place and what is wrong with it, then its code, then the conditions that reach it.</summary>
    private string Describe(Hole hole)
    {
        var placeAndExcerpt = sources.Describe(hole.Segments[0]).Split('\n', 2);
        List<string> lines = [$"{placeAndExcerpt[0]}: {RecommendationWording.Describe(hole.Kind)}"];
        lines.AddRange(placeAndExcerpt.Skip(1));
        lines.AddRange(ConditionLines(hole));
        return string.Join('\n', lines);
    }

    private string Assumptions()
    {
        var text = RecommendationWording.FreshInputs;
        if (advice.Options.Field is null && !advice.Holes.IsEmpty)
        {
            text +=
                " With no field profile, a hole is weighed at its maximum rate, "
                + "or once per demand where that is unbounded.";
        }

        return $"{text} Code: {advice.Matching.Describe()}.";
    }
}

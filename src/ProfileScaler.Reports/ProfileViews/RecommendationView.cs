using System.Text.Json;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Recommending;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>
/// Shows the result of <c>recommend</c>: which tests to write more of, what that would do to the bound, and the holes,
/// which are pieces of code that need tests of their own. See docs/how-to/choose-tests.md.
/// </summary>
/// <param name="advice">The result.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each table of the summary.</param>
internal sealed class RecommendationView(Recommendation advice, SourceExcerpts sources, int top) : IResultView
{
    private const int MostConditions = 3;
    private const int LongestExcerpt = 66;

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

        var parts = advice.Model == EvidenceModel.Reach ? PartsByReach() : PartsByExecutions();
        foreach (var part in PointerToPick().Concat(parts))
        {
            yield return part;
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
            (boundName, Change(BoundText)),
            ("Demands", Change(outlook => Numbers.Rounded(outlook.Demands))),
            ("Scale factor", Change(outlook => Numbers.Bound(outlook.ScaleFactor))),
        ]);
    }

    /// <summary>The bound or, if no number of faults was given, the bound for one. Neither can exceed 1.</summary>
    private static string BoundText(Outlook outlook) =>
        Numbers.Bound(outlook.Bound ?? Math.Min(1, outlook.BoundPerFault));

    /// <summary>The innermost conditions that lead to a hole, one to a line.</summary>
    private static IEnumerable<string> ConditionLines(ImmutableArray<string> conditions)
    {
        var someAreLeftOut = conditions.Length > MostConditions;
        var conjunction = someAreLeftOut ? "... and" : "when";
        foreach (var condition in conditions.TakeLast(MostConditions))
        {
            yield return $"  {conjunction} {condition}";
            conjunction = "and";
        }
    }

    private IEnumerable<Part> PointerToPick()
    {
        if (advice.Options is { Test.HasReach: true, Field.Recording.KeptDemands.IsEmpty: false })
        {
            yield return new Paragraph(
                "The field's own inputs make the quickest new tests. "
                    + "Run 'profilescaler pick' with the same --test and --field to find the best few."
            );
        }
    }

    private IEnumerable<Part> PartsByReach()
    {
        var items = new RecommendationItems(advice);
        foreach (var urgency in (Urgency[])[Urgency.Untested, Urgency.ThinlyTested])
        {
            var methods = items.Of(urgency);
            if (methods.Count > 0)
            {
                Column[] columns = [Column.Number("Share"), Column.Text("What to test")];
                yield return Listing.Top(items.Title(urgency), columns, methods, top, item =>
                    [Numbers.Percent(item.Share), Describe(item, items)]
                );
            }
        }

        var chosen = RecommendationWording.ChosenCandidates(advice);
        if (chosen.Count == 0)
        {
            yield break;
        }

        yield return MixTable(chosen);
        if (RecommendationWording.LeadsWithHoles(advice))
        {
            yield return new Paragraph(RecommendationWording.AnswerOfMix(advice));
        }
    }

    private IEnumerable<Part> PartsByExecutions()
    {
        var chosen = RecommendationWording.ChosenCandidates(advice);
        if (chosen.Count > 0)
        {
            yield return MixTable(chosen);
        }

        if (!advice.Holes.IsEmpty)
        {
            yield return HolesTable();
        }
    }

    /// <summary>The method, the code to start at and the conditions that reach it, and then what is wrong.</summary>
    private string Describe(MethodHoles item, RecommendationItems items)
    {
        List<string> lines = [RecommendationItems.Name(item)];
        if (item.HasStartingLine && sources.Quote(item.First.Segments[0], LongestExcerpt) is string code)
        {
            lines.Add($"  {code}");
        }

        lines.AddRange(ConditionLines(item.Conditions));
        lines.Add($"{items.Finding(item)} {RecommendationItems.OtherLines(item)}".TrimEnd());
        return string.Join('\n', lines);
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
                entry =>
                    [Numbers.Count(entry.Runs ?? 0), Numbers.Percent(entry.Weight), RecommendationWording.NameOf(entry)]
            );
        }

        return Listing.Top(Title, [Column.Number("Share"), Column.Text("Like")], chosen, top, entry =>
            [Numbers.Percent(entry.Weight), RecommendationWording.NameOf(entry)]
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
        if (hole.IsGenerated)
        {
            return $"{hole.Segments[0].ListedPlace}: {RecommendationWording.Describe(hole.Kind)}";
        }

        var placeAndExcerpt = sources.Describe(hole.Segments[0]).Split('\n', 2);
        List<string> lines = [$"{placeAndExcerpt[0]}: {RecommendationWording.Describe(hole.Kind)}"];
        lines.AddRange(placeAndExcerpt.Skip(1));
        lines.AddRange(ConditionLines(hole.Conditions));
        return string.Join('\n', lines);
    }

    private string Assumptions()
    {
        List<string> sentences = [RecommendationWording.ModelInUse(advice.Model, advice.WhyNoReach)];
        sentences.AddRange(RecommendationWording.LeftOut(advice));
        sentences.Add(RecommendationWording.FreshInputs);
        if (advice.Options.Field is null && !advice.Holes.IsEmpty)
        {
            sentences.Add(
                advice.Model == EvidenceModel.Reach
                    ? "With no field profile, a hole is weighed as if every demand that could reach it did."
                    : "With no field profile, a hole is weighed at its maximum rate, "
                        + "or once per demand where that is unbounded."
            );
        }

        return $"{string.Join(' ', sentences)} Code: {advice.Matching.Describe()}.";
    }
}

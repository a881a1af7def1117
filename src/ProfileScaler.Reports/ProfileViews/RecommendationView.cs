using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Reliability;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ProfileViews;

internal sealed class RecommendationView(Recommendation advice, SourceExcerpts sources, int top) : IResultView
{
    public const string FreshInputs =
        "Each run means one more case like this one, with fresh inputs. Repeating a deterministic test adds executions but no evidence, since it cannot fail in a new way.";

    private const int ConditionsShown = 3;

    /// <summary>A weight below this is no part of the advice that a person could follow.</summary>
    private const double SmallestShown = 1e-6;

    public long TotalRuns => advice.Mix.Sum(entry => entry.Runs ?? 0);

    public List<MixEntry> Chosen =>
        [
            .. advice
                .Mix.Where(entry => entry.Runs > 0 || entry.Weight >= SmallestShown)
                .OrderByDescending(entry => entry.Weight),
        ];

    public string Answer =>
        advice switch
        {
            { Mix.IsEmpty: true } => advice.Holes.IsEmpty
                ? "There are no holes in the tests."
                : $"The tests have {Wording.Count(advice.Holes.Length, "hole")}.",
            { After: null } =>
                $"Under this mix of tests, no candidate as the field profile gives a scale factor above {Numbers.Certificate(advice.WorstScale.Value ?? double.PositiveInfinity)}.",
            { TargetOutOfReach: true } =>
                $"No number of these runs reaches the target. The nearest takes {Wording.Count(TotalRuns, "run")}; close the holes to go further.",
            { Before: { } before, After: { } after } => TotalRuns == 0
                ? "No more runs are called for."
                : $"{Wording.Count(TotalRuns, "more run")} would make the bound {Aim} {Numbers.Floor(before.BoundPerFault / after.BoundPerFault)} times smaller.",
            { After: { } after } =>
                $"{Wording.Count(TotalRuns, "run")} would give a scale factor of {Numbers.Bound(after.ScaleFactor)} {Aim}.",
        };

    public string? WhyScaleRises =>
        advice.After?.ScaleFactor > 1.01 * advice.Before?.ScaleFactor
            ? "S rises while the bound falls, because the new runs add to T and not to the code that they miss."
            : null;

    private string Aim => advice.Options.Field is null ? "under the worst candidate" : "in the field";

    public static string Words(HoleKind kind) =>
        kind switch
        {
            HoleKind.Unreached => "no candidate reaches it",
            HoleKind.NeverTested => "never tested",
            _ => "tested far too little",
        };

    public IEnumerable<Part> Summarize()
    {
        yield return new Paragraph(Answer, advice.TargetOutOfReach ? Tone.Alarm : Tone.Answer);
        if (advice.After is { } after)
        {
            string Change(Func<Outlook, string> figure) =>
                advice.Before is { } before ? $"{figure(before)} now, {figure(after)} after" : figure(after);
            yield return new Facts([
                ("Demands", Change(outlook => Numbers.Rounded(outlook.Demands))),
                ("Scale factor", Change(outlook => Numbers.Bound(outlook.ScaleFactor))),
                (
                    after.Bound is null ? "Bound per fault" : "Bound",
                    Change(outlook => Numbers.Bound(outlook.Bound ?? Math.Min(1, outlook.BoundPerFault)))
                ),
            ]);
        }

        if (WhyScaleRises is { } why)
        {
            yield return new Paragraph(why);
        }

        if (Chosen is { Count: > 0 } chosen)
        {
            var skipRuns = advice.After is null ? 1 : 0;
            yield return Listing.Top(
                "Write more cases like these",
                new Column[] { new("Runs"), new("Share"), Column.Text("Like") }[skipRuns..],
                chosen,
                top,
                entry => new[] { Numbers.Count(entry.Runs ?? 0), Numbers.Percent(entry.Weight), entry.Name }[skipRuns..]
            );
        }

        if (!advice.Holes.IsEmpty)
        {
            yield return Listing.Top(
                advice.After is null ? "Holes" : "Holes that remain",
                [new("Share"), new("Module tests"), Column.Text("Where")],
                advice.Holes,
                top,
                hole =>
                    [
                        Numbers.Percent(hole.Share),
                        hole.ModuleExecutions is { } needed ? Numbers.Bound(needed) : "-",
                        Describe(hole),
                    ]
            );
        }

        var basis =
            advice.Options.Field is null && !advice.Holes.IsEmpty
                ? " With no field profile, a hole is weighed at its maximum rate, or once per demand where that is unbounded."
                : "";
        yield return new Paragraph($"{FreshInputs}{basis} Code: {advice.Matching.Describe()}.", Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigures(("worstScale", advice.WorstScale));
        json.WriteOptional("runs", advice.After is null ? null : (long?)TotalRuns);
        if (advice.Options is { TargetScale: not null } or { TargetBound: not null })
        {
            json.WriteBoolean("targetReached", !advice.TargetOutOfReach);
        }

        Write(json, "before", advice.Before);
        Write(json, "after", advice.After);
        json.WriteMatching(advice.Matching);
        json.WriteString("assumptions", FreshInputs);
        json.WriteTexts("warnings", advice.Warnings);
        json.WriteObjects("mix", advice.Mix, entry =>
        {
            json.WriteString("name", entry.Name);
            json.WriteNumber("weight", entry.Weight);
            json.WriteOptional("runs", entry.Runs);
            json.WriteOptional("scale", entry.Scale);
        });
        json.WriteObjects("holes", advice.Holes, hole =>
        {
            var first = hole.Segments[0];
            json.WriteSegment(
                first with
                {
                    Lines =
                    [
                        .. hole
                            .Segments.Where(segment => segment.File == first.File)
                            .SelectMany(segment => segment.Lines)
                            .Distinct()
                            .Order(),
                    ],
                    Length = hole.Segments.Sum(segment => segment.Length),
                }
            );
            json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName(hole.Kind.ToString()));
            json.WriteOptional("share", hole.Share);
            json.WriteOptional("moduleExecutions", hole.ModuleExecutions);
            json.WriteTexts("conditions", hole.Conditions);
            json.WriteTexts("segments", hole.Segments.Select(segment => segment.Id));
        });
    }

    private static void Write(Utf8JsonWriter json, string name, Outlook? outlook)
    {
        if (outlook is not null)
        {
            json.WriteStartObject(name);
            json.WriteNumber("demands", outlook.Demands);
            json.WriteOptional("scaleFactor", outlook.ScaleFactor);
            json.WriteOptional("boundPerFault", outlook.BoundPerFault);
            json.WriteFigures(
                (
                    "bound",
                    outlook.Bound is { } bound
                        ? Figure.Of(bound)
                        : Figure.Withheld("Give --faults N for the bound itself.")
                )
            );
            json.WriteEndObject();
        }
    }

    private string Describe(Hole hole)
    {
        var place = sources.Describe(hole.Segments[0]).Split('\n', 2);
        var conditions = hole
            .Conditions.TakeLast(ConditionsShown)
            .Select(
                (text, index) =>
                    $"  {(index == 0 && hole.Conditions.Length <= ConditionsShown ? "when" : index == 0 ? "... and" : "and")} {text}"
            );
        return string.Join('\n', [$"{place[0]}: {Words(hole.Kind)}", .. place[1..], .. conditions]);
    }
}

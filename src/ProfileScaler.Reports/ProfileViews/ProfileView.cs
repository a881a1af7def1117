using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Tables;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ProfileViews;

internal sealed class ProfileView(SegmentTable profile, SourceExcerpts sources, int top) : IResultView
{
    private IEnumerable<IGrouping<string, string>> Labels =>
        (profile.Recording?.Labels ?? []).GroupBy(label => label.Key, label => label.Value);

    private IEnumerable<IGrouping<string, SegmentRow>> Assemblies =>
        profile.Rows.Where(row => row.Segment.Assembly is not null).GroupBy(row => row.Segment.Assembly!);

    private long? Passed => profile.Recording?.PassedTests;

    private ImmutableArray<TestPart> Tests => profile.Recording?.Tests ?? [];

    public IEnumerable<Part> Summarize()
    {
        var code = profile.Rows.Where(row => row.Segment.Length > 0).ToList();
        yield return new Paragraph(
            $"{Numbers.Count(code.Count(row => row.Ran))} of {Wording.Count(code.Count, "segment")} of code ran.",
            Tone.Answer
        );
        yield return new Facts([
            (
                "Demands",
                profile.Demands is { } demands
                    ? $"{Numbers.Count(demands)} ({(profile.Recording?.DemandSources ?? DemandSources.Given).Describe()})"
                    : "unknown"
            ),
            .. Passed is { } passed ? [("Tests passed", Numbers.Count(passed))] : Array.Empty<(string, string)>(),
            ("Failures", Numbers.Count(profile.Failures)),
            ("Complete", profile.Complete ? "yes" : "no: a process was killed or still running"),
            .. Labels.Select(label => ("Label", $"{label.Key}={Wording.List(label)}")),
        ]);
        if (Assemblies.Any())
        {
            yield return new Listing(
                "Scope",
                [Column.Text("Assembly"), new("Lines"), new("Ran")],
                [
                    .. Assemblies.Select(assembly =>
                        new[]
                        {
                            assembly.Key,
                            (assembly.First().Segment.LengthEstimated ? "about " : "")
                                + Numbers.Rounded(Length(assembly)),
                            Numbers.Percent(ExecutedShare(assembly)),
                        }
                    ),
                ]
            );
        }

        var busiest = code.Where(row => row.Ran)
            .OrderByDescending(row => row.Rate ?? row.Count)
            .DistinctBy(row => SourceExcerpts.PlaceKey(row.Segment))
            .ToList();
        yield return Listing.Top(
            "Run most often",
            [new("Count"), new("Per demand"), Column.Text("Where")],
            busiest,
            top,
            row =>
                [
                    row.Count is { } count ? Numbers.Count(count) : "-",
                    row.Rate is { } rate ? Numbers.Rounded(rate) : "-",
                    sources.Describe(row.Segment),
                ]
        );
        if (!Tests.IsEmpty)
        {
            yield return Listing.Top(
                "Tests that ran most code",
                [new("Executions"), new("Runs"), Column.Text("Test")],
                Tests.OrderByDescending(Executions).ToList(),
                top,
                test => [Numbers.Count(Executions(test)), Numbers.Count(test.Runs), test.Name]
            );
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteOptional("demands", profile.Demands);
        if (profile.Demands is null)
        {
            json.WriteString("reason", "A table does not say how many demands it covers: give --demands N.");
        }

        json.WriteOptional("passed", Passed);
        json.WriteNumber("failures", profile.Failures);
        json.WriteBoolean("complete", profile.Complete);
        json.WriteStartObject("labels");
        foreach (var label in Labels)
        {
            json.WriteString(label.Key, string.Join(", ", label));
        }

        json.WriteEndObject();
        json.WriteObjects("assemblies", Assemblies, assembly =>
        {
            json.WriteString("name", assembly.Key);
            json.WriteNumber("length", Length(assembly));
            json.WriteNumber("executedShare", ExecutedShare(assembly));
            json.WriteBoolean("lengthsEstimated", assembly.First().Segment.LengthEstimated);
        });
        json.WriteObjects("segments", profile.Rows, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteOptional("count", row.Count);
            json.WriteOptional("rate", row.Rate);
        });
        if (!Tests.IsEmpty)
        {
            WriteParts(json, new PartsBySegment(profile.Recording!));
        }
    }

    private void WriteParts(Utf8JsonWriter json, PartsBySegment parts)
    {
        void WriteCounts(IEnumerable<KeyValuePair<string, long>> counts) =>
            json.WriteObjects("segments", counts, count =>
            {
                json.WriteString("id", count.Key);
                json.WriteNumber("count", count.Value);
            });

        json.WriteObjects("tests", Tests, test =>
        {
            json.WriteString("name", test.Name);
            json.WriteNumber("runs", test.Runs);
            json.WriteNumber("seconds", test.Duration.TotalSeconds);
            WriteCounts(parts.Of(test));
        });
        json.WriteStartObject("fixture");
        WriteCounts(parts.Fixture());
        json.WriteEndObject();
    }

    private static long Executions(TestPart test) => test.Counts.Sum(build => build.Counts.Sum());

    private static double Length(IEnumerable<SegmentRow> rows) => rows.Sum(row => row.Segment.Length);

    private static double ExecutedShare(IEnumerable<SegmentRow> rows) =>
        Length(rows) is > 0 and var length ? Length(rows.Where(row => row.Ran)) / length : 0;
}

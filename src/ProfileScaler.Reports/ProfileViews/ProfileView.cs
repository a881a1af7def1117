using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Tables;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Reports.ProfileViews;

/// <summary>Shows one profile, for <c>show</c>: its demands, its scope, and the code and tests that ran most.</summary>
/// <param name="profile">The profile.</param>
/// <param name="sources">The files to quote.</param>
/// <param name="top">The most rows in each ranking of the summary.</param>
internal sealed class ProfileView(SegmentTable profile, SourceExcerpts sources, int top) : IResultView
{
    /// <summary>Each label's values by its key. A merged profile can have several values for one key.</summary>
    private IEnumerable<IGrouping<string, string>> Labels =>
        (profile.Recording?.Labels ?? []).GroupBy(label => label.Key, label => label.Value);

    private IEnumerable<IGrouping<string, SegmentRow>> RowsByAssembly =>
        profile.RowsInScope.Where(row => row.Segment.Assembly is not null).GroupBy(row => row.Segment.Assembly!);

    private long? PassedTests => profile.Recording?.PassedTests;

    /// <summary>Each test's own counts, if the profile was recorded per test.</summary>
    private ImmutableArray<TestPart> Tests => profile.Recording?.Tests ?? [];

    public IEnumerable<Part> Summarize()
    {
        // A segment of length 0 was added by the compiler, and is not the user's code.
        var code = profile.Rows.Where(row => row.Segment.Length > 0).ToList();
        var codeThatRan = code.FindAll(row => row.Ran);
        yield return new Paragraph(
            $"{Numbers.Count(codeThatRan.Count)} of {Wording.Count(code.Count, "segment")} of code ran.",
            Tone.Answer
        );
        yield return RecordingFacts();
        if (RowsByAssembly.Any())
        {
            yield return ScopeTable();
        }

        yield return BusiestPlacesTable(codeThatRan);
        if (!Tests.IsEmpty)
        {
            yield return BusiestTestsTable();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteOptional("demands", profile.Demands);
        if (profile.Demands is null)
        {
            json.WriteString("reason", "A table does not say how many demands it covers: give --demands N.");
        }

        json.WriteOptional("reachDemands", profile.ReachDemands);
        json.WriteNumber("keptDemands", profile.Recording?.KeptDemands.Length ?? 0);
        json.WriteOptional("passed", PassedTests);
        json.WriteNumber("failures", profile.Failures);
        json.WriteBoolean("complete", profile.Complete);
        json.WriteStartObject("labels");
        foreach (var label in Labels)
        {
            json.WriteString(label.Key, string.Join(", ", label));
        }

        json.WriteEndObject();
        json.WriteObjects("assemblies", RowsByAssembly, assembly =>
        {
            json.WriteString("name", assembly.Key);
            json.WriteNumber("length", Length(assembly));
            json.WriteNumber("executedShare", ExecutedShare(assembly));
            json.WriteBoolean("lengthsEstimated", assembly.First().Segment.LengthEstimated);
        });
        json.WriteObjects("segments", profile.RowsInScope, row =>
        {
            json.WriteSegment(row.Segment);
            json.WriteOptional("count", row.Count);
            json.WriteOptional("rate", row.Rate);
            json.WriteOptional("reach", row.Reach);
            json.WriteOptional("reachShare", row.ReachShare);
        });
        if (!Tests.IsEmpty)
        {
            WriteCountsPerTest(json);
        }
    }

    private static void WriteCounts(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, long>> countsById) =>
        json.WriteObjects("segments", countsById, count =>
        {
            json.WriteString("id", count.Key);
            json.WriteNumber("count", count.Value);
        });

    private static long Executions(TestPart test) => test.Counts.Sum(build => build.Counts.Sum());

    private static double Length(IEnumerable<SegmentRow> rows) => rows.Sum(row => row.Segment.Length);

    private static double ExecutedShare(IEnumerable<SegmentRow> rows)
    {
        var length = Length(rows);
        return length > 0 ? Length(rows.Where(row => row.Ran)) / length : 0;
    }

    private static string[] AssemblyRow(IGrouping<string, SegmentRow> assembly)
    {
        var about = assembly.First().Segment.LengthEstimated ? "about " : "";
        return [assembly.Key, about + Numbers.Rounded(Length(assembly)), Numbers.Percent(ExecutedShare(assembly))];
    }

    private Facts RecordingFacts()
    {
        List<(string Name, string Value)> facts = [("Demands", DescribeDemands())];
        if (PassedTests is long passed)
        {
            facts.Add(("Tests passed", Numbers.Count(passed)));
        }

        facts.Add(("Reach", ComparisonFacts.ReachBasis(profile) ?? "not recorded"));
        facts.Add(("Failures", Numbers.Count(profile.Failures)));
        facts.Add(("Complete", profile.Complete ? "yes" : "no: a process was killed or still running"));
        foreach (var label in Labels)
        {
            facts.Add(("Label", $"{label.Key}={Wording.List(label)}"));
        }

        return new Facts(facts);
    }

    private string DescribeDemands()
    {
        if (profile.Demands is null)
        {
            return "unknown";
        }

        var origin = profile.Recording?.DemandSources ?? DemandSources.Given;
        return $"{Numbers.Count(profile.Demands.Value)} ({origin.Describe()})";
    }

    private Listing ScopeTable() =>
        new(
            "Scope",
            [Column.Text("Assembly"), Column.Number("Lines"), Column.Number("Ran")],
            [.. RowsByAssembly.ExceptBy(ComparisonFacts.RequestCounters(profile), rows => rows.Key).Select(AssemblyRow)]
        );

    private Listing BusiestPlacesTable(List<SegmentRow> codeThatRan)
    {
        var busiestFirst = codeThatRan.OrderByDescending(row => row.Rate ?? row.Count);
        var onePerPlace = busiestFirst.DistinctBy(row => SourceExcerpts.PlaceKey(row.Segment)).ToList();
        Column[] reachColumn = profile.ReachBasis is null ? [] : [Column.Number("Reach")];
        return Listing.Top(
            "Run most often",
            [Column.Number("Count"), Column.Number("Per demand"), .. reachColumn, Column.Text("Where")],
            onePerPlace,
            top,
            row =>
                [
                    Numbers.CountOrDash(row.Count),
                    Numbers.RoundedOrDash(row.Rate),
                    .. reachColumn.Select(_ => Numbers.CountOrDash(row.Reach)),
                    sources.Describe(row.Segment),
                ]
        );
    }

    private Listing BusiestTestsTable() =>
        Listing.Top(
            "Tests that ran most code",
            [Column.Number("Executions"), Column.Number("Runs"), Column.Text("Test")],
            Tests.OrderByDescending(Executions).ToList(),
            top,
            test => [Numbers.Count(Executions(test)), Numbers.Count(test.Runs), test.Name]
        );

    /// <summary>Writes each test's counts, and under <c>fixture</c> the counts that belong to no one test.</summary>
    private void WriteCountsPerTest(Utf8JsonWriter json)
    {
        var counts = new PartsBySegment(profile.Recording!);
        json.WriteObjects("tests", Tests, test =>
        {
            json.WriteString("name", test.Name);
            json.WriteNumber("runs", test.Runs);
            json.WriteNumber("seconds", test.Duration.TotalSeconds);
            WriteCounts(json, counts.Of(test));
        });
        json.WriteStartObject("fixture");
        WriteCounts(json, counts.Fixture());
        json.WriteEndObject();
    }
}

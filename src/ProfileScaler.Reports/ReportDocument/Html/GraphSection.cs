using ProfileScaler.Reports.Graphs;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;
using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The flow graphs of the methods with the greatest shares, with each decision's fair and tested split.</summary>
internal sealed class GraphSection
{
    // Laying a graph out is slow, so there is a limit on them all together.
    private const int MostGraphs = 25;
    private const int MostSegments = 700;
    private const int MostSegmentsInMethod = 90;

    private readonly List<Markup> graphs = [];

    public GraphSection(Findings findings, CodeIndex code)
    {
        if (findings is not { Fair: { } fair, Test: { Recording: { } recording } test })
        {
            return;
        }

        var methods = recording
            .Assemblies.SelectMany(build => build.Map.Methods, (build, method) => new MappedMethod(build.Map, method))
            .DistinctBy(found => (found.Assembly.Name, found.Method.Key))
            .Where(found => found.Method.Segments.Any(segment => segment.Length > 0))
            .ToLookup(found => found.Method.Name);
        var fairRates = fair.Segments.ToDictionary(row => row.Segment.Id);
        var outcomes = fair
            .Decisions.SelectMany(decision => decision.Outcomes)
            .SelectMany(outcome => outcome.Sources, (outcome, source) => (Key: (source, outcome.Target.Id), outcome))
            .DistinctBy(entry => entry.Key)
            .ToDictionary();
        static string Id(MappedMethod found, int index) => found.Assembly.SegmentId(found.Method, index);
        var builder = new DiagramBuilder(
            test,
            findings.Sources,
            (found, index) => $"fair rate {Numbers.Rounded(Math.Round(fairRates[Id(found, index)].FairRate, 9))}",
            (found, from, to) =>
                outcomes.TryGetValue((Id(found, from), Id(found, to)), out var outcome) ? Split(outcome) : null
        );

        var budget = MostSegments;
        foreach (
            var (name, share) in code
                .Rows.Where(row => row.Segment.Method is not null)
                .AggregateBy(row => row.Segment.Method!, 0.0, (sum, row) => sum + row.Share)
                .OrderByDescending(entry => entry.Value)
        )
        {
            var size = methods[name].Sum(found => found.Method.Segments.Length);
            if (
                graphs.Count < MostGraphs
                && size is > 1 and <= MostSegmentsInMethod
                && size <= budget
                && builder.Build([.. methods[name]]) is var diagram
                && SvgWriter.CanDraw(diagram)
            )
            {
                budget -= size;
                Anchors[name] = $"g{graphs.Count}";
                var svg = SvgWriter.Write(diagram, id => code.Href(fairRates[id].Segment));
                graphs.Add(
                    Of(
                        $"""
                        <details class="unit" id="{Anchors[name]}"{(
                            graphs.Count == 0 ? new(" open") : Empty
                        )}><summary><b>{Numbers.Percent(share)}</b> {name}</summary>
                        <div class="scroll graph" role="region" aria-label="Flow graph of {name}" tabindex="0">{new Markup(
                            svg
                        )}</div></details>
                        """
                    )
                );
            }
        }
    }

    /// <summary>The anchor of each method that is drawn, by name.</summary>
    public Dictionary<string, string> Anchors { get; } = [];

    public Markup Render() =>
        graphs.Count == 0
            ? Empty
            : Of(
                $"""
                <p>The methods with the greatest shares that are small enough to draw. Counts are those of the tests. The <code>graph</code> command draws any other.</p>{graphs}
                """
            );

    private static string Split(FairOutcome outcome) =>
        $"{PlainText.Shorten(outcome.Label, 24)}: fair {FairView.Share(outcome.FairShare)}, tested {(outcome.TestedShare is { } tested ? Numbers.Percent(tested) : "-")}";
}

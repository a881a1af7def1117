using ProfileScaler.Profiles;
using ProfileScaler.Reports.Graphs;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// Makes flow diagrams that show the fair profile beside the tests. Each box gains its segment's fair rate, and each
/// arrow out of a decision gains that outcome's fair and tested shares.
/// </summary>
internal sealed class FairDiagrams
{
    private const int LongestLabel = 24;

    /// <summary>A fair rate comes from a numerical search, so digits past this place are dropped as noise.</summary>
    private const int FairRateDecimals = 9;

    private readonly Dictionary<string, FairSegment> segmentsById;
    private readonly Dictionary<(string FromId, string ToId), FairOutcome> outcomesByEdge = [];
    private readonly DiagramBuilder builder;

    public FairDiagrams(SegmentTable test, FairProfile fair, SourceExcerpts sources)
    {
        segmentsById = fair.Segments.ToDictionary(row => row.Segment.Id);
        foreach (var outcome in fair.Decisions.SelectMany(decision => decision.Outcomes))
        {
            // A decision such as "a && b" spans several segments, so several edges can lead to one outcome.
            foreach (var fromId in outcome.Sources)
            {
                outcomesByEdge.TryAdd((fromId, outcome.Target.Id), outcome);
            }
        }

        builder = new DiagramBuilder(test, sources, FairRateText, OutcomeLabel);
    }

    public Diagram Build(IReadOnlyList<MappedMethod> methods) => builder.Build(methods);

    public SegmentInfo SegmentWithId(string id) => segmentsById[id].Segment;

    private static string IdOf(MappedMethod mapped, int index) => mapped.Assembly.SegmentId(mapped.Method, index);

    private string FairRateText(MappedMethod mapped, int index)
    {
        var rate = segmentsById[IdOf(mapped, index)].FairRate;
        return $"fair rate {Numbers.Rounded(Math.Round(rate, FairRateDecimals))}";
    }

    private string? OutcomeLabel(MappedMethod mapped, int from, int to)
    {
        var edge = (IdOf(mapped, from), IdOf(mapped, to));
        if (!outcomesByEdge.TryGetValue(edge, out var outcome))
        {
            return null;
        }

        var label = PlainText.Shorten(outcome.Label, LongestLabel);
        return $"{label}: fair {FairView.FairPercent(outcome)}, tested {Numbers.PercentOrDash(outcome.TestedShare)}";
    }
}

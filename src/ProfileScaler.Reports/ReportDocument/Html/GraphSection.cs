using ProfileScaler.Profiles;
using ProfileScaler.Reports.Graphs;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The page's flow graphs, for the methods with the greatest shares that are small enough to draw.</summary>
/// <param name="Body">The section's content, which is empty if there are no graphs.</param>
/// <param name="AnchorsByMethod">The id in the page of each method's graph, by the method's name.</param>
internal sealed record GraphSection(Markup Body, IReadOnlyDictionary<string, string> AnchorsByMethod)
{
    // Laying a graph out is slow, so there are limits on each graph and on them all together.
    private const int MostGraphs = 25;
    private const int MostSegmentsInAll = 700;
    private const int MostSegmentsInGraph = 90;

    /// <summary>A single segment has no flow to show.</summary>
    private const int FewestSegmentsInGraph = 2;

    public static GraphSection Of(Findings findings, CodeIndex code)
    {
        Dictionary<string, string> anchors = [];
        var test = findings.Test;
        if (findings.Fair is null || test?.Recording is null)
        {
            return new GraphSection(Markup.Empty, anchors);
        }

        var methodsByName = MethodsByName(test.Recording);
        var diagrams = new FairDiagrams(test, findings.Fair, findings.Sources);
        List<Markup> graphs = [];
        var segmentsLeft = MostSegmentsInAll;
        foreach (var (name, share) in MethodNamesByShare(code))
        {
            if (graphs.Count == MostGraphs)
            {
                break;
            }

            var methods = methodsByName[name].ToList();
            var size = methods.Sum(mapped => mapped.Method.Segments.Length);
            if (size < FewestSegmentsInGraph || size > MostSegmentsInGraph || size > segmentsLeft)
            {
                continue;
            }

            var diagram = diagrams.Build(methods);
            if (!SvgWriter.CanDraw(diagram))
            {
                continue;
            }

            var anchor = $"g{graphs.Count}";
            var svg = SvgWriter.Write(diagram, id => code.Href(diagrams.SegmentWithId(id)));
            graphs.Add(FoldingGraph(anchor, name, share, svg, isOpen: graphs.Count == 0));
            anchors[name] = anchor;
            segmentsLeft -= size;
        }

        return new GraphSection(WithIntroduction(graphs), anchors);
    }

    /// <summary>
    /// The compiled methods that hold some of the user's code. A method's overloads, lambdas and state machines all
    /// have its name, and are drawn in one graph.
    /// </summary>
    private static ILookup<string, MappedMethod> MethodsByName(Profile recording)
    {
        var methods = MappedMethod.AllIn(recording.Assemblies.Select(build => build.Map));
        var withCode = methods.Where(mapped => mapped.Method.Segments.Any(segment => segment.Length > 0));
        return withCode.ToLookup(mapped => mapped.Method.Name);
    }

    /// <summary>Each method's name with the total share of its segments, greatest first.</summary>
    private static IEnumerable<KeyValuePair<string, double>> MethodNamesByShare(CodeIndex code)
    {
        var inMethods = code.Rows.Where(row => row.Segment.Method is not null);
        var shares = inMethods.AggregateBy(row => row.Segment.Method!, seed: 0.0, (sum, row) => sum + row.Share);
        return shares.OrderByDescending(entry => entry.Value);
    }

    private static Markup FoldingGraph(string anchor, string methodName, double share, string svg, bool isOpen)
    {
        // SvgWriter has escaped every text in the picture already.
        var picture = Markup.ScrollBox($"Flow graph of {methodName}", Markup.Unescaped(svg), "scroll graph");
        var openAttribute = isOpen ? Markup.Of($" open") : Markup.Empty;
        return Markup.Of(
            $"""<details class="unit" id="{anchor}"{openAttribute}>"""
                + $"<summary><b>{Numbers.Percent(share)}</b> {methodName}</summary>\n"
                + $"{picture}</details>"
        );
    }

    private static Markup WithIntroduction(List<Markup> graphs)
    {
        if (graphs.Count == 0)
        {
            return Markup.Empty;
        }

        return Markup.Of(
            $"<p>The methods with the greatest shares that are small enough to draw. Counts are those of the tests. "
                + $"The <code>graph</code> command draws any other.</p>{graphs}"
        );
    }
}

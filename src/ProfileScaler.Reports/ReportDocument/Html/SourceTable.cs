using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ProfileViews;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// One source file as a table, with each line's rates, reach and share beside its code. For code that has no source
/// lines, each row is a segment. Cells and rows have no end tags, which HTML allows, and which saves a third of the
/// size.
/// </summary>
/// <param name="unit">The file, or the code that has none.</param>
/// <param name="code">All the code in the report.</param>
/// <param name="sources">Where to find the file's text.</param>
/// <param name="graphAnchors">The id in the page of each method's flow graph, by the method's name.</param>
internal sealed class SourceTable(
    CodeUnit unit,
    CodeIndex code,
    SourceExcerpts sources,
    IReadOnlyDictionary<string, string> graphAnchors
)
{
    private const int LongestLine = 400;

    /// <summary>A line is highlighted as thinly tested if use runs it at least this many times as often.</summary>
    private const double ThinlyTestedRatio = 10;

    /// <summary>The file's lines, or null if the unit is not a file or the file is not at hand.</summary>
    private readonly string[]? fileLines = unit.IsFile ? sources.File(unit.Name)?.Lines : null;

    private string[] ReachColumnNames =>
        (code.HasReach, code.HasField) switch
        {
            (true, true) => ["Tests", "Field demands"],
            (true, false) => ["Tests"],
            _ => [],
        };

    public Markup Render()
    {
        var numberName = unit.IsFile ? "Line" : "Row";
        string[] columnNames = [numberName, "Test rate", code.UseRateName, .. ReachColumnNames, "Share", "Code"];
        var headers = columnNames.Select(name => Markup.Of($"""<th scope="col">{name}"""));
        var table = Markup.Of(
            $"""
            <table class="source">
            <thead><tr>{headers}</thead>
            <tbody>{Rows()}</tbody></table>
            """
        );
        return Markup.Of($"""<p class="path">{Caption()}</p>{Markup.ScrollBox(unit.ShortName, table)}""");
    }

    private static string CssClassOf(CodeRow segment)
    {
        if (segment.NeverTested)
        {
            return "untested";
        }

        var isThinlyTested = segment.UseRate > 0 && segment.UseRate >= ThinlyTestedRatio * segment.TestRate;
        return isThinlyTested ? "thin" : "code";
    }

    private string Caption()
    {
        if (!unit.IsFile)
        {
            return "This code has no source lines, so each row is a segment.";
        }

        return fileLines is null ? $"{unit.Name} was not found as it was compiled; give --source." : unit.Name;
    }

    /// <summary>A row for each line of the file's text, and for each other line that has a segment.</summary>
    private List<Markup> Rows()
    {
        var segmentsByLine = SegmentsOnEachLine().ToLookup(entry => entry.Line, entry => entry.Segment);
        var linesOfText = Enumerable.Range(1, fileLines?.Length ?? 0);
        var linesWithSegments = segmentsByLine.Select(group => group.Key);

        HashSet<string> linkedMethods = [];
        List<Markup> rows = [];
        foreach (var line in linesOfText.Union(linesWithSegments).Order())
        {
            var segments = segmentsByLine[line].ToList();
            var row = segments.Count == 0 ? RowWithoutCode(line) : RowWithCode(line, segments, linkedMethods);
            rows.Add(row);
        }

        return rows;
    }

    /// <summary>Puts a segment on the line where it begins, and on each line where a statement of it starts.</summary>
    private IEnumerable<(int Line, CodeRow Segment)> SegmentsOnEachLine()
    {
        foreach (var (index, row) in unit.Rows.Index())
        {
            if (!unit.IsFile)
            {
                yield return (index + 1, row);
                continue;
            }

            var firstLine = row.Segment.Line!.Value;
            foreach (var line in row.Segment.Lines.Append(firstLine).Distinct())
            {
                yield return (line, row);
            }
        }
    }

    private Markup RowWithoutCode(int line) =>
        Markup.Of($"""<tr id="{unit.Anchor}-{line}"><td>{line}<td><td>{ReachCells(row: null)}<td><td>{TextOf(line)}""");

    /// <summary>The cells under <see cref="ReachColumnNames"/>, which are empty for a line without code.</summary>
    private IEnumerable<Markup> ReachCells(CodeRow? row)
    {
        string[] texts = row is null
            ? ["", ""]
            : [Numbers.RoundedOrDash(row.TestReach), Numbers.PercentOrDash(row.FieldReachShare)];
        return texts.Take(ReachColumnNames.Length).Select(text => Markup.Of($"<td>{text}"));
    }

    private Markup RowWithCode(int line, List<CodeRow> segments, HashSet<string> linkedMethods)
    {
        // A segment's rates are shown on all its lines, but its share only on its first, so that the shares add up.
        var beginningHere = unit.IsFile ? segments.FindAll(row => row.Segment.Line == line) : segments;
        var anyBeginsHere = beginningHere.Count > 0;
        var place = CodePlace.Of(anyBeginsHere ? beginningHere : segments);
        var share = anyBeginsHere && place.Share > 0 ? Numbers.Percent(place.Share) : "";

        var main = place.Main;
        var text = TextOf(line) ?? main.Segment.Method ?? main.Segment.Id;
        var useRate = Numbers.Rounded(main.UseRate) + CarriedUseView.Mark(main.Segment);
        var graphLink = LinkToGraphOnce(main.Segment.Method, linkedMethods);
        return Markup.Of(
            $"""<tr id="{unit.Anchor}-{line}" class="{CssClassOf(main)}"><td>{line}"""
                + $"<td>{main.TestRateText}<td>{useRate}{ReachCells(main)}"
                + $"<td>{share}<td>{text}{graphLink}"
        );
    }

    /// <summary>
    /// A link to a method's flow graph, if it has one and is not among the linked methods yet. This adds it to them.
    /// </summary>
    private Markup LinkToGraphOnce(string? method, HashSet<string> linkedMethods)
    {
        if (method is null || linkedMethods.Contains(method) || !graphAnchors.TryGetValue(method, out var anchor))
        {
            return Markup.Empty;
        }

        linkedMethods.Add(method);
        return Markup.Of($""" <a class="tag" href="#{anchor}">flow graph</a>""");
    }

    private string? TextOf(int line)
    {
        var text = fileLines?.ElementAtOrDefault(line - 1);
        if (text is null)
        {
            return null;
        }

        var withoutTabs = text.Replace("\t", "    ", StringComparison.Ordinal);
        return PlainText.Shorten(withoutTabs, LongestLine);
    }
}

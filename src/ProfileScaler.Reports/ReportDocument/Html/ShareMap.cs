using ProfileScaler.Input;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>
/// The chart that shows where the scale factor lies. It has a column of boxes for the assemblies, one for their types
/// and one for their methods, and each box is as tall as its share. For a table of segments it has just one column.
/// </summary>
internal sealed class ShareMap(CodeIndex code)
{
    /// <summary>A box with a smaller share would have no room for its name.</summary>
    private const double SmallestShareShown = 0.04;

    /// <summary>A box's height is set by a CSS flex factor, which is its share in millionths.</summary>
    private const double FlexOfWholeShare = 1e6;

    /// <summary>Gives the name of the box that a segment belongs to in one column.</summary>
    private delegate string Level(CodeRow row);

    public Markup Render()
    {
        var rows = code.Rows.FindAll(row => row.Share > 0);
        if (rows.Count == 0)
        {
            return Markup.Empty;
        }

        var hasMethods = rows.Exists(row => row.Segment.Method is not null);
        Level[] levels = hasMethods ? [AssemblyOf, TypeOf, MethodOf] : [row => row.Segment.Id];
        var subject = hasMethods ? "Assemblies, their types and their methods" : "Segments";
        var boxes = BoxColumn(rows, levels, parentName: "");
        return Markup.Of(
            $"""
            <figure class="chart"><figcaption><h3>Where {code.TotalName} lies</h3>
            <p>{subject}, each as tall as its share. Stripes mean that most of it was never tested.</p></figcaption>
            <div class="map">{boxes}</div></figure>
            """
        );
    }

    private static string AssemblyOf(CodeRow row) => row.Segment.Assembly ?? "";

    private static string TypeOf(CodeRow row) => row.TypeName ?? "";

    private static string MethodOf(CodeRow row) => row.Segment.Method ?? row.Segment.Id;

    /// <summary>How many of the groups, greatest share first, get a box of their own.</summary>
    private static int CountWithOwnBox(List<Group> groups)
    {
        var largeEnough = groups.TakeWhile(group => group.Share >= SmallestShareShown).Count();

        // One small group alone would take as much room under the name "1 other" as under its own.
        var onlyOneIsSmall = largeEnough == groups.Count - 1;
        return onlyOneIsSmall ? groups.Count : largeEnough;
    }

    private static string WithoutPrefix(string name, string parentName)
    {
        var prefix = parentName + ".";
        var hasPrefix = parentName.Length > 0 && name.StartsWith(prefix, StringComparison.Ordinal);
        return hasPrefix ? name[prefix.Length..] : name;
    }

    /// <summary>The boxes of the first level. Each holds the boxes of the remaining levels for its own code.</summary>
    private Markup BoxColumn(List<CodeRow> rows, Level[] levels, string parentName)
    {
        var level = levels[0];
        var unordered = rows.GroupBy(row => level(row)).Select(group => new Group(group.Key, [.. group]));
        var groups = unordered.OrderByDescending(group => group.Share).ToList();
        var ownBoxes = CountWithOwnBox(groups);

        List<Markup> boxes = [];
        foreach (var group in groups[..ownBoxes])
        {
            var inner = levels.Length > 1 ? BoxColumn(group.Rows, levels[1..], group.Name) : Markup.Empty;
            boxes.Add(Box(group, WithoutPrefix(group.Name, parentName), levels.Length, inner));
        }

        var small = groups[ownBoxes..];
        if (small.Count > 0)
        {
            var name = Wording.Count(small.Count, ownBoxes > 0 ? "other" : "small one");
            var merged = new Group(name, [.. small.SelectMany(group => group.Rows)]);
            boxes.Add(Box(merged, name, levelsLeft: 1, inner: Markup.Empty));
        }

        return Markup.Of($"""<ul style="flex:{levels.Length}">{boxes}</ul>""");
    }

    /// <summary>One box, which links to the segment in it that has the greatest share.</summary>
    private Markup Box(Group group, string label, int levelsLeft, Markup inner)
    {
        var percent = Numbers.Percent(group.Share);
        var description = $"{group.Name}: {percent}";
        var cssClass = $"level{levelsLeft}";
        var neverTestedShare = group.Rows.Where(row => row.NeverTested).Sum(row => row.Share);
        if (neverTestedShare > group.Share / 2)
        {
            description += ", mostly never tested";
            cssClass += " untested";
        }

        var greatest = group.Rows.MaxBy(row => row.Share)!;
        var href = code.Href(greatest.Segment);
        return Markup.Of(
            $"""<li style="flex:{FlexOfWholeShare * group.Share:0}">"""
                + $"""<a class="{cssClass}" href="{href}" title="{description}" aria-label="{description}">"""
                + $"<span><b>{percent}</b> {label}</span></a>{inner}</li>"
        );
    }

    /// <summary>The segments that one box stands for.</summary>
    private sealed record Group(string Name, List<CodeRow> Rows)
    {
        public double Share { get; } = Rows.Sum(row => row.Share);
    }
}

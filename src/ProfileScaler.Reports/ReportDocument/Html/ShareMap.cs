using ProfileScaler.Input;
using static ProfileScaler.Reports.ReportDocument.Html.Markup;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>Assemblies, types and methods side by side, each as tall as its share.</summary>
internal static class ShareMap
{
    // Anything smaller would have no room for its name.
    private const double SmallestShown = 0.04;

    public static Markup Of(CodeIndex code)
    {
        var rows = code.Rows.FindAll(row => row.Share > 0);
        Func<CodeRow, string>[] levels = rows.Exists(row => row.Segment.Method is not null)
            ?
            [
                row => row.Segment.Assembly ?? "",
                row => CodeIndex.TypeOf(row.Segment) ?? "",
                row => row.Segment.Method ?? row.Segment.Id,
            ]
            : [row => row.Segment.Id];
        return rows.Count == 0
            ? Empty
            : Markup.Of(
                $"""
                <figure class="chart"><figcaption><h3>Where {code.ShareName} lies</h3>
                <p>{(
                    levels.Length > 1 ? "Assemblies, their types and their methods" : "Segments"
                )}, each as tall as its share. Stripes mean that most of it was never tested.</p></figcaption>
                <div class="map">{Level(code, rows, levels, parent: "")}</div></figure>
                """
            );
    }

    private static Markup Level(CodeIndex code, List<CodeRow> rows, Func<CodeRow, string>[] levels, string parent)
    {
        var groups = rows.GroupBy(levels[0])
            .Select(group => (Name: group.Key, Rows: group.ToList(), Share: group.Sum(row => row.Share)))
            .OrderByDescending(group => group.Share)
            .ToList();
        var shown = groups
            .TakeWhile((group, rank) => group.Share >= SmallestShown || rank == groups.Count - 1)
            .ToList();
        var rest = groups[shown.Count..];
        var boxes = shown.Select(group =>
            Box(
                code,
                group.Name,
                WithoutPrefix(group.Name, parent),
                group.Rows,
                levels.Length,
                levels.Length > 1 ? Level(code, group.Rows, levels[1..], group.Name) : Empty
            )
        );
        var others = Wording.Count(rest.Count, shown.Count > 0 ? "other" : "small one");
        return Markup.Of(
            $"""<ul style="flex:{levels.Length}">{boxes}{(rest.Count > 0 ? Box(code, others, others, [.. rest.SelectMany(group => group.Rows)], 1, Empty) : Empty)}</ul>"""
        );
    }

    private static Markup Box(CodeIndex code, string name, string label, List<CodeRow> rows, int depth, Markup inner)
    {
        var share = rows.Sum(row => row.Share);
        var untested = rows.Where(row => row.NeverTested).Sum(row => row.Share) > share / 2;
        var description = $"{name}: {Numbers.Percent(share)}{(untested ? ", mostly never tested" : "")}";
        return Markup.Of(
            $"""
            <li style="flex:{1e6 * share:0}"><a class="level{depth}{(untested ? " untested" : "")}" href="{code.Href(
                rows.MaxBy(row => row.Share)!.Segment
            )}" title="{description}" aria-label="{description}"><span><b>{Numbers.Percent(
                share
            )}</b> {label}</span></a>{inner}</li>
            """
        );
    }

    private static string WithoutPrefix(string name, string parent) =>
        parent.Length > 0 && name.StartsWith(parent + ".", StringComparison.Ordinal)
            ? name[(parent.Length + 1)..]
            : name;
}

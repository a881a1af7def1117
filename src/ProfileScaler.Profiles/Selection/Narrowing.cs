using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Selection;

/// <summary>Narrows the scope of a profile that has been read, by <c>--include</c> and <c>--exclude</c>.</summary>
/// <remarks>
/// Only the rows change: those that are left out get length 0 and a mark, and keep their place, counts and reach. The
/// recording stays whole, so that code still calls, loops and counts demands, and the keys of limits stay the same.
/// </remarks>
internal static class Narrowing
{
    public static SegmentTable Apply(SegmentTable table, CodeFilter? filter)
    {
        if (filter is null || filter.IsEmpty)
        {
            return table;
        }

        var recorded = SelectionOfRecorded(table.Recording, filter);
        bool IsSelected(SegmentInfo segment) =>
            recorded.TryGetValue(segment.Id, out var isSelected) ? isSelected : filter.Selects(CodeName.OfRow(segment));

        var rows = table.Rows.Select(row => IsSelected(row.Segment) ? row : LeftOut(row));
        return table with { Rows = [.. rows], NarrowedBy = filter.ToString() };
    }

    /// <summary>The assemblies that a profile names, to offer when a glob matches nothing.</summary>
    public static IEnumerable<string> AssembliesOf(SegmentTable table) =>
        table
            .Rows.Select(row => row.Segment.Assembly ?? CodeName.OfRow(row.Segment).Assembly)
            .OfType<string>()
            .Distinct();

    private static SegmentRow LeftOut(SegmentRow row) =>
        row with
        {
            Segment = row.Segment with { Length = 0, IsLeftOut = true },
        };

    /// <summary>Whether each recorded segment is selected, by its id.</summary>
    private static Dictionary<string, bool> SelectionOfRecorded(Profile? recording, CodeFilter filter)
    {
        var selection = new Dictionary<string, bool>();
        var maps = (recording?.Assemblies ?? []).Select(build => build.Map);
        foreach (var map in maps.Where(map => !map.Imported))
        {
            foreach (var method in map.Methods)
            {
                // The row that counts requests is no code, so it must not make a scope look narrowed.
                var isSelected = map.CountsRequests() || filter.Selects(CodeName.OfMethod(map.Name, method));
                for (var index = 0; index < method.Segments.Length; index++)
                {
                    selection[map.SegmentId(method, index)] = isSelected;
                }
            }
        }

        return selection;
    }
}

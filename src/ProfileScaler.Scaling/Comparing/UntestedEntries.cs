using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// Bounds the share of some demands that enter untested code, from the share that enter each segment.
/// </summary>
/// <remarks>
/// At most the sum of the untested segments' shares do. A flow graph tightens that: a demand enters a segment only
/// through its method's entry, and through its predecessor if it has just one. So all that lies beyond a segment adds
/// at most that segment's own share. The bound can only rise when another segment becomes untested.
/// </remarks>
internal static class UntestedEntries
{
    /// <param name="field">The field profile.</param>
    /// <param name="segments">The segments in scope.</param>
    /// <param name="shareOf">The share of the demands that enter a segment, or more.</param>
    public static double Share(
        SegmentTable field,
        ImmutableArray<ComparedSegment> segments,
        Func<ComparedSegment, double> shareOf
    )
    {
        if (!field.HasFlowGraph)
        {
            return segments.Where(row => row.NeverTested).Sum(shareOf);
        }

        var rowsById = segments.ToDictionary(row => row.Segment.Id);
        var methods =
            from build in field.Recording!.Assemblies
            from method in build.Map.Methods
            select (build.Map, Method: method, Id: build.Map.SegmentId(method, 0));
        var share = 0.0;
        foreach (
            var (map, method, _) in methods.DistinctBy(each => each.Id).Where(each => rowsById.ContainsKey(each.Id))
        )
        {
            var rows = Enumerable
                .Range(0, method.Segments.Length)
                .Select(index => rowsById[map.SegmentId(method, index)])
                .ToList();
            share += rows.Exists(row => row.NeverTested) ? InMethod(method, rows, shareOf) : 0;
        }

        return share;
    }

    private static double InMethod(MethodMap method, List<ComparedSegment> rows, Func<ComparedSegment, double> shareOf)
    {
        var edges =
            from source in method.Segments.Index()
            from edge in source.Item.Edges
            select (Source: source.Index, edge.Target, edge.Kind);
        var edgesInto = edges.ToLookup(edge => edge.Target);

        // Each segment hands its bound to an earlier one that every way to it passes, so the last goes first.
        var beyond = new double[rows.Count];
        double From(int index) =>
            rows[index].NeverTested ? shareOf(rows[index]) : Math.Min(shareOf(rows[index]), beyond[index]);
        for (var index = rows.Count - 1; index > 0; index--)
        {
            var waysIn = edgesInto[index].ToList();
            var hasSolePredecessor = waysIn is [{ Kind: EdgeKind.Normal } only] && only.Source < index;
            beyond[hasSolePredecessor ? waysIn[0].Source : 0] += From(index);
        }

        return From(0);
    }
}

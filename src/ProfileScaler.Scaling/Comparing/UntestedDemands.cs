using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>The share of the field's demands that run code which no test ran.</summary>
/// <param name="Share">The share, or an upper bound on it.</param>
/// <param name="IsExact">Whether it is the share itself.</param>
/// <remarks>
/// A profile that keeps the segments of all its demands gives the share exactly. Otherwise the demands that are kept
/// are counted, and each other entry into untested code is taken to be by another demand, which errs high. Only ways
/// into that code are added up, since a demand that goes on within it has been counted already.
/// </remarks>
internal sealed record UntestedDemands(double Share, bool IsExact)
{
    public static UntestedDemands Of(SegmentTable field, IEnumerable<ComparedSegment> segments)
    {
        var untested = segments.Where(row => row.NeverTested).ToDictionary(row => row.Segment.Id);
        if (untested.Count == 0)
        {
            return new UntestedDemands(Share: 0, IsExact: true);
        }

        var ways = WaysIn(field, untested).ToList();
        var isCounted = field.HasReach && field.ReachBasis is { IsSample: false };
        if (!isCounted || field.Recording is null)
        {
            var sum = ways.Sum(way => way.FieldReachShare);
            var isExact = isCounted && (ways.Count == 1 || ways.Exists(way => way.FieldReachShare == 1));
            return new UntestedDemands(Math.Min(1, sum), isExact);
        }

        return FromKeptDemands(field.Recording, untested, ways);
    }

    private static UntestedDemands FromKeptDemands(
        Profile field,
        Dictionary<string, ComparedSegment> untested,
        List<ComparedSegment> ways
    )
    {
        var idsByMap = field.Assemblies.ToDictionary(build => build.Packed.Id, build => build.SegmentIds());
        var keptEntries = new Dictionary<string, long>();
        var keptThatEnter = 0L;
        foreach (var demand in field.KeptDemands)
        {
            var entered = demand.SegmentIds(idsByMap).Where(untested.ContainsKey).ToHashSet();
            keptThatEnter += entered.Count > 0 ? 1 : 0;
            foreach (var id in entered)
            {
                keptEntries[id] = keptEntries.GetValueOrDefault(id) + 1;
            }
        }

        var demands = (double)field.Demands;
        double OtherEntries(ComparedSegment way) =>
            Math.Max(0, Math.Round(way.FieldReachShare * demands) - keptEntries.GetValueOrDefault(way.Segment.Id));

        var notKept = Math.Max(0, demands - field.KeptDemands.Length);
        var most = keptThatEnter + Math.Min(notKept, ways.Sum(OtherEntries));
        var isExact = most == keptThatEnter || (ways.Count == 1 && field.KeptDemands.IsEmpty);
        return new UntestedDemands(Math.Min(1, most / demands), isExact);
    }

    /// <summary>The untested segments, less those that can be entered only by a plain step from another.</summary>
    private static IEnumerable<ComparedSegment> WaysIn(SegmentTable field, Dictionary<string, ComparedSegment> untested)
    {
        var inner = new HashSet<string>();
        foreach (var map in field.HasFlowGraph ? field.Recording!.Assemblies.Select(build => build.Map) : [])
        {
            foreach (var method in map.Methods)
            {
                bool IsUntested(int index) => untested.ContainsKey(map.SegmentId(method, index));
                inner.UnionWith(InnerSegments(method, IsUntested).Select(index => map.SegmentId(method, index)));
            }
        }

        return untested.Values.Where(row => !inner.Contains(row.Segment.Id));
    }

    private static IEnumerable<int> InnerSegments(MethodMap method, Func<int, bool> isUntested)
    {
        var edges =
            from source in method.Segments.Index()
            from edge in source.Item.Edges
            select (Source: source.Index, edge.Target, edge.Kind);
        var edgesInto = edges.GroupBy(edge => edge.Target).Where(into => into.Key != 0 && isUntested(into.Key));
        return edgesInto
            .Where(into => into.All(edge => edge.Kind == EdgeKind.Normal && isUntested(edge.Source)))
            .Select(into => into.Key);
    }
}

using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Converts between one build's reach and its rows in a <see cref="FleetTable"/>.</summary>
internal static class FleetReach
{
    public static IEnumerable<FleetRow> RowsOf(AssemblyCounts build)
    {
        var reach = build.Reach;
        if (reach is null)
        {
            yield break;
        }

        FleetRow Row(string kind, long amount, long item = 0, string name = "") =>
            new()
            {
                Kind = kind,
                Build = build.Packed.Id,
                Item = item,
                Name = name,
                Amount = amount,
            };

        yield return Row(FleetRowKind.ReachCovers, build.Demands);
        yield return Row(FleetRowKind.ReachDemands, reach.Demands, item: reach.Period);
        yield return Row(FleetRowKind.ReachExecutions, reach.Executions);
        foreach (var (method, counts) in build.Methods())
        {
            for (var segment = 0; segment < counts.Count; segment++)
            {
                var index = counts.Offset + segment;
                if (reach.Entered[index] > 0)
                {
                    yield return Row(
                        FleetRowKind.Reach,
                        reach.Entered[index],
                        index,
                        build.Map.SegmentId(method, segment)
                    );
                }
            }
        }
    }

    /// <summary>The build's reach, or null unless every profile in the sum had it.</summary>
    /// <exception cref="InvalidDataException">A row does not fit the build.</exception>
    public static ReachCounts? Read(AssemblyCounts build, ILookup<string?, FleetRow> rowsByKind)
    {
        List<FleetRow> RowsOfKind(string kind) => [.. rowsByKind[kind].Where(row => row.Build == build.Packed.Id)];

        var followed = RowsOfKind(FleetRowKind.ReachDemands);
        if (followed.Count == 0 || FleetRow.Total(RowsOfKind(FleetRowKind.ReachCovers)) != build.Demands)
        {
            return null;
        }

        var entered = new long[build.Counts.Length];
        foreach (var rows in RowsOfKind(FleetRowKind.Reach).GroupBy(row => row.Item ?? -1))
        {
            if (rows.Key < 0 || rows.Key >= entered.Length)
            {
                throw new InvalidDataException("a row of reach is for no segment");
            }

            entered[rows.Key] = FleetRow.Total(rows);
        }

        var executions = FleetRow.Total(RowsOfKind(FleetRowKind.ReachExecutions));
        var period = followed.Max(row => Math.Max(1, row.Item.GetValueOrDefault()));
        return new ReachCounts(entered, FleetRow.Total(followed), executions, period);
    }
}

using System.Globalization;
using ProfileScaler.Input;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Windows;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Converts between a profile and the table of a Parquet export, which has one row for each number in the profile.
/// Every amount in it adds up, so one SQL query that sums the amounts of like rows merges the profiles of a whole fleet
/// of machines. See "Parquet export" in docs/reference/formats.md.
/// </summary>
internal static class FleetTable
{
    private const int Version = 2;

    public static List<FleetRow> Of(Profile profile)
    {
        List<FleetRow> rows =
        [
            Row(FleetRowKind.Profiles, amount: 1, item: Version),
            Row(FleetRowKind.Demands, profile.Demands),
            Row(FleetRowKind.Failures, profile.Failures),
            Row(FleetRowKind.Incomplete, profile.Complete ? 0 : 1),
            Row(FleetRowKind.Processes, profile.Processes),
            Row(FleetRowKind.DemandSources, amount: 1, item: (long)profile.DemandSources),
        ];
        rows.AddRange(profile.Labels.Select(LabelRow));
        rows.AddRange(profile.Assemblies.SelectMany(BuildRows));
        rows.AddRange(profile.Assemblies.SelectMany(FleetReach.RowsOf));
        rows.AddRange(profile.Stretches.Select(StretchRow));
        if (profile.CountsTwice)
        {
            rows.Add(Row(FleetRowKind.CountedTwice, amount: 1));
        }

        if (profile.PassedTests is not null)
        {
            rows.Add(Row(FleetRowKind.PassedTests, profile.PassedTests.Value));
        }

        var check = FleetRow.Check(rows);
        rows.Add(Row(FleetRowKind.Check, check));
        return rows;
    }

    /// <summary>Reads the rows of one export, or of many, whether or not like rows have been summed.</summary>
    /// <exception cref="BadInputException">Rows are missing, changed or damaged.</exception>
    public static Profile ToProfile(IList<FleetRow> rows, string path, MapCache maps)
    {
        try
        {
            var rowsByKind = rows.ToLookup(row => row.Kind);
            RequireWhole(rows, rowsByKind);

            // A sum of one profile puts its builds in order, checks that their counts can be added safely,
            // and finds stretches that overlap.
            return ImpliedReach.AddTo(ProfileSum.Of([ReadProfile(rowsByKind, maps)]));
        }
        catch (Exception cause) when (cause is InvalidDataException or FormatException or OverflowException)
        {
            throw new BadInputException(
                $"Cannot read {path} as a profile: {cause.Message.TrimEnd('.')}. "
                    + "Sum whole exports with the query in docs/how-to/record-the-field.md, into one file.",
                cause
            );
        }
    }

    private static FleetRow Row(string kind, long amount, long item = 0) =>
        new()
        {
            Kind = kind,
            Item = item,
            Amount = amount,
        };

    private static FleetRow LabelRow(Label label) =>
        new()
        {
            Kind = FleetRowKind.Label,
            Name = label.Key,
            Detail = label.Value,
            Amount = 1,
        };

    private static FleetRow StretchRow(Stretch stretch) =>
        new()
        {
            Kind = FleetRowKind.Stretch,
            Name = stretch.Process,
            Item = stretch.From,
            Detail = stretch.To.ToString(CultureInfo.InvariantCulture),
            Amount = 1,
        };

    private static Stretch ReadStretch(FleetRow row) =>
        new(row.Name ?? "", row.Item.GetValueOrDefault(), long.Parse(row.Detail ?? "", CultureInfo.InvariantCulture));

    private static IEnumerable<FleetRow> BuildRows(AssemblyCounts build)
    {
        yield return new FleetRow
        {
            Kind = FleetRowKind.Build,
            Build = build.Packed.Id,
            Name = build.Map.Name,
            Detail = Convert.ToBase64String(build.Packed.Bytes),
            Amount = build.Demands,
        };

        foreach (var (method, counts) in build.Methods())
        {
            for (var segment = 0; segment < counts.Count; segment++)
            {
                yield return new FleetRow
                {
                    Kind = FleetRowKind.Count,
                    Build = build.Packed.Id,
                    Item = counts.Offset + segment,
                    Name = build.Map.SegmentId(method, segment),
                    Detail = method.Name,
                    Amount = counts[segment],
                };
            }
        }
    }

    private static void RequireWhole(IList<FleetRow> rows, ILookup<string?, FleetRow> rowsByKind)
    {
        if (rowsByKind[FleetRowKind.Profiles].Any(row => row.Item > Version))
        {
            throw new InvalidDataException("it is damaged, or needs a newer profilescaler");
        }

        var hasDemands = FleetRow.Total(rowsByKind[FleetRowKind.Demands]) > 0;
        var hasBadAmount = rows.Any(row => row.Amount is null or < 0);
        if (!hasDemands || hasBadAmount || !PassesCheck(rows, rowsByKind))
        {
            throw new InvalidDataException("rows are missing, changed or damaged");
        }
    }

    private static bool PassesCheck(IList<FleetRow> rows, ILookup<string?, FleetRow> rowsByKind)
    {
        var stored = FleetRow.Total(rowsByKind[FleetRowKind.Check]) % FleetRow.Modulus;
        var computed = FleetRow.Check(rows.Where(row => row.Kind != FleetRowKind.Check));
        return stored == computed;
    }

    private static Profile ReadProfile(ILookup<string?, FleetRow> rowsByKind, MapCache maps)
    {
        var countRowsByBuild = rowsByKind[FleetRowKind.Count].ToLookup(row => row.Build);
        var builds = new List<AssemblyCounts>();
        foreach (var buildRows in rowsByKind[FleetRowKind.Build].GroupBy(row => row.Build))
        {
            var packedMap = Convert.FromBase64String(buildRows.First().Detail ?? "");
            var counts = ReadCounts(countRowsByBuild[buildRows.Key]);
            var build = maps.Counts(buildRows.Key ?? "", packedMap, counts, demands: FleetRow.Total(buildRows));
            builds.Add(build with { Reach = FleetReach.Read(build, rowsByKind) });
        }

        var demandSources = Profile.NoDemandSources;
        foreach (var row in rowsByKind[FleetRowKind.DemandSources])
        {
            demandSources |= (DemandSources)row.Item.GetValueOrDefault();
        }

        var stretchRows = rowsByKind[FleetRowKind.Stretch];
        var repeatsStretch = stretchRows.Any(row => row.Amount > 1);
        var passedTestRows = rowsByKind[FleetRowKind.PassedTests];
        var labels = rowsByKind[FleetRowKind.Label].Select(row => new Label(row.Name ?? "", row.Detail ?? ""));
        return new Profile([.. builds], FleetRow.Total(rowsByKind[FleetRowKind.Demands]))
        {
            Failures = FleetRow.Total(rowsByKind[FleetRowKind.Failures]),
            Complete = FleetRow.Total(rowsByKind[FleetRowKind.Incomplete]) == 0,
            CountsTwice = repeatsStretch || FleetRow.Total(rowsByKind[FleetRowKind.CountedTwice]) > 0,
            Stretches = [.. stretchRows.Select(ReadStretch)],
            Processes = FleetRow.Total(rowsByKind[FleetRowKind.Processes]),
            PassedTests = passedTestRows.Any() ? FleetRow.Total(passedTestRows) : null,
            DemandSources = demandSources,
            Labels = [.. labels],
        };
    }

    /// <summary>The counts of one build. The items of its rows must run 0, 1, 2 and so on, with no gap.</summary>
    private static long[] ReadCounts(IEnumerable<FleetRow> countRows)
    {
        var counts = new List<long>();
        foreach (var segmentRows in countRows.GroupBy(row => row.Item).OrderBy(group => group.Key))
        {
            var expectedIndex = counts.Count;
            if (segmentRows.Key != expectedIndex)
            {
                throw new InvalidDataException("a segment's row is missing");
            }

            counts.Add(FleetRow.Total(segmentRows));
        }

        return [.. counts];
    }
}

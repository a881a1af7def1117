using ProfileScaler.Input;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>A profile as a long table in which every amount adds up, described in docs/exchange.md.</summary>
internal static class FleetTable
{
    private const int Version = 1;

    public static List<FleetRow> Of(Profile profile)
    {
        List<FleetRow> rows =
        [
            new()
            {
                Kind = "profiles",
                Item = Version,
                Amount = 1,
            },
            new() { Kind = "demands", Amount = profile.Demands },
            new() { Kind = "failures", Amount = profile.Failures },
            new() { Kind = "incomplete", Amount = profile.Complete ? 0 : 1 },
            new() { Kind = "processes", Amount = profile.Processes },
            new()
            {
                Kind = "demand_sources",
                Item = (long)profile.DemandSources,
                Amount = 1,
            },
            .. profile.Labels.Select(label => new FleetRow
            {
                Kind = "label",
                Name = label.Key,
                Detail = label.Value,
                Amount = 1,
            }),
            .. profile.Assemblies.SelectMany(RowsOf),
        ];
        if (profile.PassedTests is { } passed)
        {
            rows.Add(new() { Kind = "passed_tests", Amount = passed });
        }

        return [.. rows, new() { Kind = "check", Amount = FleetRow.Check(rows) }];
    }

    public static Profile ToProfile(IList<FleetRow> rows, string path, MapCache maps)
    {
        try
        {
            var kinds = rows.ToLookup(row => row.Kind);
            RequireWhole(rows, kinds);
            var counts = kinds["count"].ToLookup(row => row.Build);
            var builds = kinds["build"]
                .GroupBy(row => row.Build)
                .Select(build => ReadBuild(build, counts[build.Key], maps));
            var sum = new ProfileSum();
            sum.Add(
                new Profile([.. builds], Total(kinds["demands"]))
                {
                    Failures = Total(kinds["failures"]),
                    Complete = Total(kinds["incomplete"]) == 0,
                    Processes = Total(kinds["processes"]),
                    PassedTests = kinds.Contains("passed_tests") ? Total(kinds["passed_tests"]) : null,
                    DemandSources = (DemandSources)
                        kinds["demand_sources"].Aggregate(0L, (sources, row) => sources | row.Item.GetValueOrDefault()),
                    Labels = [.. kinds["label"].Select(row => new Label(row.Name ?? "", row.Detail ?? ""))],
                }
            );
            return sum.ToProfile();
        }
        catch (Exception cause) when (cause is InvalidDataException or FormatException or OverflowException)
        {
            throw new BadInputException(
                $"Cannot read {path} as a profile: {cause.Message.TrimEnd('.')}. Sum whole exports with the query in docs/exchange.md, into one file.",
                cause
            );
        }
    }

    private static IEnumerable<FleetRow> RowsOf(AssemblyCounts build) =>
        build
            .Map.Methods.SelectMany(method =>
                method.Segments.Select((_, index) => (Id: build.Map.SegmentId(method, index), Method: method.Name))
            )
            .Select(
                (segment, index) =>
                    new FleetRow
                    {
                        Kind = "count",
                        Build = build.Packed.Id,
                        Item = index,
                        Name = segment.Id,
                        Detail = segment.Method,
                        Amount = build.Counts[index],
                    }
            )
            .Prepend(
                new FleetRow
                {
                    Kind = "build",
                    Build = build.Packed.Id,
                    Name = build.Map.Name,
                    Detail = Convert.ToBase64String(build.Packed.Bytes),
                    Amount = build.Demands,
                }
            );

    private static void RequireWhole(IList<FleetRow> rows, ILookup<string?, FleetRow> kinds)
    {
        if (kinds["profiles"].Any(row => row.Item > Version))
        {
            throw new InvalidDataException("it is damaged, or needs a newer profilescaler");
        }

        if (
            Total(kinds["demands"]) <= 0
            || rows.Any(row => row.Amount is null or < 0)
            || Total(kinds["check"]) % FleetRow.Modulus != FleetRow.Check(rows.Where(row => row.Kind != "check"))
        )
        {
            throw new InvalidDataException("rows are missing, changed or damaged");
        }
    }

    private static AssemblyCounts ReadBuild(
        IGrouping<string?, FleetRow> build,
        IEnumerable<FleetRow> counts,
        MapCache maps
    ) =>
        maps.Counts(
            build.Key ?? "",
            Convert.FromBase64String(build.First().Detail ?? ""),
            [
                .. counts
                    .GroupBy(row => row.Item)
                    .OrderBy(segment => segment.Key)
                    .Select(
                        (segment, index) =>
                            segment.Key == index
                                ? Total(segment)
                                : throw new InvalidDataException("a segment's row is missing")
                    ),
            ],
            Total(build)
        );

    private static long Total(IEnumerable<FleetRow> rows) => rows.Sum(row => row.Amount.GetValueOrDefault());
}

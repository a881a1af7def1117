using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Keeps tables and coverage reports in a profile, as a map with a method of one segment for each row.</summary>
internal static class ImportedCounts
{
    /// <summary>The table's counts, standing for one demand.</summary>
    public static Profile Of(SegmentTable table)
    {
        if (table.Rows.Any(row => row.Count is null))
        {
            throw new BadInputException($"{table.Name} has rates, which cannot be added. Give it a 'count' column.");
        }

        if (table.Rows.Any(row => row.Presence < 1 || row.Rate > row.Count / (double?)table.Demands))
        {
            throw new BadInputException(
                $"{table.Name} has code that was deployed or instrumented for only some demands, so its counts cannot be added. Use the profile that it came from."
            );
        }

        return new Profile([Pack(table.Rows, demands: 1)], 1);
    }

    /// <summary>Makes one table of all those in a total, so that every row covers the demands of them all.</summary>
    public static Profile Join(Profile total, Action<string>? warn)
    {
        var tables = total.Assemblies.RemoveAll(build => !build.Map.Imported);
        if (tables.Length < 2)
        {
            return total;
        }

        var segments = tables
            .SelectMany(table => Rows(table.Map, table.Counts))
            .GroupBy(row => row.Segment.Id)
            .OrderBy(copies => copies.Key, StringComparer.Ordinal)
            .ToList();
        static bool Agree(IEnumerable<SegmentRow> copies) => copies.DistinctBy(row => row.MaxRate).Count() == 1;
        if (segments.Where(copies => !Agree(copies)).Select(copies => $"'{copies.Key}'").ToList() is [_, ..] disputed)
        {
            warn?.Invoke($"The tables disagree on the max_rate of {Wording.List(disputed)}, so it is left out there.");
        }

        var rows = segments.Select(copies =>
            copies.First() with
            {
                Count = copies.Sum(row => row.Count),
                MaxRate = Agree(copies) ? copies.First().MaxRate : null,
            }
        );
        return total with
        {
            Assemblies =
            [
                Pack([.. rows], tables.Sum(table => table.Demands)),
                .. total.Assemblies.Where(build => !build.Map.Imported),
            ],
        };
    }

    /// <summary>Gives the rows of a recording the limits that its tables had.</summary>
    public static SegmentTable WithMaxRates(SegmentTable table)
    {
        var limits = (table.Recording?.Assemblies ?? [])
            .Where(build => build.Map.Imported)
            .SelectMany(build => build.Map.Methods)
            .ToLookup(method => method.Key, method => method.MaxRate);
        return limits.Count == 0
            ? table
            : table with
            {
                Rows =
                [
                    .. table.Rows.Select(row =>
                        row with
                        {
                            MaxRate = limits[row.Segment.Id].Distinct().ToList() is [var agreed] ? agreed : null,
                        }
                    ),
                ],
            };
    }

    private static IEnumerable<SegmentRow> Rows(AssemblyMap map, long[] counts) =>
        map.Methods.Zip(counts, (method, count) =>
        {
            var segment = method.Segments[0];
            var description = new SegmentInfo(method.Key, segment.Length)
            {
                Method = method.Name,
                File = segment.Position is { } position ? map.Documents[position.Document].Path : null,
                Lines = [.. segment.Statements.Select(statement => statement.Span.Line)],
            };
            return new SegmentRow(description, count, null) { MaxRate = method.MaxRate };
        });

    private static AssemblyCounts Pack(ImmutableArray<SegmentRow> rows, long demands)
    {
        var files = rows.Select(row => row.Segment.File).OfType<string>().Distinct().ToList();
        var documents = files.Index().ToDictionary(file => file.Item, file => file.Index);
        Segment SegmentOf(SegmentInfo segment) =>
            new()
            {
                Length = segment.Length,
                Statements = segment.File is { } file
                    ?
                    [
                        .. segment.Lines.Select(line => new Statement(
                            documents[file],
                            new SourceSpan(line, 1, line, 1),
                            StatementRole.Start
                        )),
                    ]
                    : [],
            };
        var methods = rows.Select(row => new MethodMap(
            row.Segment.Id,
            "",
            row.Segment.Method ?? "",
            [SegmentOf(row.Segment)]
        )
        {
            MaxRate = row.MaxRate,
        });
        var map = new AssemblyMap("", [.. methods])
        {
            Imported = true,
            Documents = [.. files.Select(file => new SourceDocument(file, null))],
        };
        return new AssemblyCounts(new PackedMap(map), [.. rows.Select(row => row.Count.GetValueOrDefault())], demands);
    }
}

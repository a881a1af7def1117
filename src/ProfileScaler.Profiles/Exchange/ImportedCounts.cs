using ProfileScaler.Input;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// Keeps tables and coverage reports in a <see cref="Profile"/>, so that they can be merged and stored like recordings.
/// A table becomes an <em>imported</em> map: an assembly with no name, in which each row is a method of one segment,
/// with the row's id as the method's key.
/// </summary>
internal static class ImportedCounts
{
    /// <summary>The table's counts, standing for one demand until the caller gives the real number.</summary>
    public static Profile Of(SegmentTable table)
    {
        if (table.Rows.Any(row => row.Count is null))
        {
            throw new BadInputException($"{table.Name} has rates, which cannot be added. Give it a 'count' column.");
        }

        if (table.Rows.Any(row => CoversOnlySomeDemands(row, table.Demands)))
        {
            throw new BadInputException(
                $"{table.Name} has code that was deployed or instrumented for only some demands, "
                    + "so its counts cannot be added. Use the profile that it came from."
            );
        }

        // The reach of a sample cannot be added to that of other demands.
        var build = ToBuild(table.Rows, demands: 1);
        return new Profile([table.ReachBasis is { IsSample: true } ? build with { Reach = null } : build], demands: 1);
    }

    /// <summary>Refuses tables whose reach adds up to more than the demands that they are said to cover.</summary>
    public static Profile RequireReachWithinDemands(Profile total)
    {
        var rows = total.Assemblies.Where(build => build.Map.Imported).SelectMany(RowsOf);
        var impossible = rows.FirstOrDefault(row => row.Reach > total.Demands);
        if (impossible is not null)
        {
            throw new BadInputException(
                $"The reach of '{impossible.Segment.Id}' adds up to {impossible.Reach}, "
                    + $"which is above the {Wording.Count(total.Demands, "demand")}. Give --demands for all the tables."
            );
        }

        return total;
    }

    /// <summary>
    /// Replaces the imported tables of a merged profile by a single one, so that every row covers the demands of them
    /// all. A row that some table lacks thus counts as 0 there.
    /// </summary>
    public static Profile Join(Profile total, Action<string>? warn)
    {
        var tables = total.Assemblies.Where(build => build.Map.Imported).ToList();
        if (tables.Count <= 1)
        {
            return total;
        }

        var rowsById = tables
            .SelectMany(RowsOf)
            .GroupBy(row => row.Segment.Id)
            .OrderBy(copies => copies.Key, StringComparer.Ordinal)
            .ToList();
        var disputed = rowsById.FindAll(copies => !AgreeOnMaxRate(copies));
        if (disputed.Count > 0)
        {
            var quotedIds = disputed.Select(copies => $"'{copies.Key}'");
            warn?.Invoke($"The tables disagree on the max_rate of {Wording.List(quotedIds)}, so it is left out there.");
        }

        var joined = ToBuild([.. rowsById.Select(AddUp)], tables.Sum(table => table.Demands));
        var recorded = total.Assemblies.Where(build => !build.Map.Imported);
        return total with { Assemblies = [joined, .. recorded] };
    }

    /// <summary>Gives each row of a recording the <c>max_rate</c> of its imported tables, if they agree.</summary>
    public static SegmentTable WithMaxRates(SegmentTable table)
    {
        var builds = table.Recording?.Assemblies ?? [];
        var importedMethods = builds.Where(build => build.Map.Imported).SelectMany(build => build.Map.Methods);
        var maxRatesById = importedMethods.ToLookup(method => method.Key, method => method.MaxRate);
        if (maxRatesById.Count == 0)
        {
            return table;
        }

        var rows = table.Rows.Select(row => row with { MaxRate = AgreedValue(maxRatesById[row.Segment.Id]) });
        return table with { Rows = [.. rows] };
    }

    /// <summary>The segment of the row that a method of an imported map stands for.</summary>
    public static SegmentInfo Describe(AssemblyMap map, MethodMap method)
    {
        var segment = method.Segments[0];
        var position = segment.Position;
        return new SegmentInfo(method.Key, segment.Length)
        {
            Method = method.Name.Length > 0 ? method.Name : null,
            LengthEstimated = map.LengthsEstimated,
            File = position is null ? null : map.Documents[position.Document].Path,
            Lines = [.. segment.Statements.Select(statement => statement.Span.Line)],
        };
    }

    // A rate above the count per demand shows that the count was taken over fewer demands than the table's.
    private static bool CoversOnlySomeDemands(SegmentRow row, long? demands)
    {
        var rateOverAllDemands = row.Count / (double?)demands;
        return row.Presence < 1 || row.Rate > rateOverAllDemands;
    }

    private static bool AgreeOnMaxRate(IEnumerable<SegmentRow> copies) =>
        copies.DistinctBy(row => row.MaxRate).Count() == 1;

    private static double? AgreedValue(IEnumerable<double?> maxRates)
    {
        var distinct = maxRates.Distinct().ToList();
        return distinct.Count == 1 ? distinct[0] : null;
    }

    private static SegmentRow AddUp(IEnumerable<SegmentRow> copies) =>
        copies.First() with
        {
            Segment = copies.First().Segment with { LengthEstimated = copies.Any(row => row.Segment.LengthEstimated) },
            Count = copies.Sum(row => row.Count),
            Reach = copies.All(row => row.Reach is not null) ? copies.Sum(row => row.Reach) : null,
            MaxRate = AgreedValue(copies.Select(row => row.MaxRate)),
        };

    /// <summary>Turns an imported build back into the rows that <see cref="ToBuild"/> was given.</summary>
    private static IEnumerable<SegmentRow> RowsOf(AssemblyCounts table)
    {
        foreach (var (index, method) in table.Map.Methods.Index())
        {
            yield return new SegmentRow(Describe(table.Map, method), table.Counts[index], Rate: null)
            {
                MaxRate = method.MaxRate,
                Reach = table.Reach?.Entered[index],
            };
        }
    }

    private static AssemblyCounts ToBuild(ImmutableArray<SegmentRow> rows, long demands)
    {
        var files = rows.Select(row => row.Segment.File).OfType<string>().Distinct().ToList();
        var documentByFile = files.Index().ToDictionary(file => file.Item, file => file.Index);
        var methods = rows.Select(row => ToMethod(row, documentByFile));
        var map = new AssemblyMap(Name: "", [.. methods])
        {
            Imported = true,
            LengthsEstimated = rows.Any(row => row.Segment.LengthEstimated),
            Documents = [.. files.Select(file => new SourceDocument(file, Checksum: null))],
        };
        var counts = rows.Select(row => row.Count.GetValueOrDefault());
        var reach = rows.All(row => row.Reach is not null)
            ? new ReachCounts([.. rows.Select(row => row.Reach!.Value)], demands, ReachCounts.SumOf(counts))
            : null;
        return new AssemblyCounts(new PackedMap(map), [.. counts], demands) { Reach = reach };
    }

    private static MethodMap ToMethod(SegmentRow row, Dictionary<string, int> documentByFile)
    {
        var segment = new Segment
        {
            Length = row.Segment.Length,
            Statements = ToStatements(row.Segment, documentByFile),
        };
        return new MethodMap(Key: row.Segment.Id, Signature: "", Name: row.Segment.Method ?? "", [segment])
        {
            MaxRate = row.MaxRate,
        };
    }

    // A table has no columns of source text, so each line becomes an empty statement at the start of that line.
    private static ImmutableArray<Statement> ToStatements(SegmentInfo segment, Dictionary<string, int> documentByFile)
    {
        if (segment.File is null)
        {
            return [];
        }

        var document = documentByFile[segment.File];
        var spans = segment.Lines.Select(line => new SourceSpan(line, Column: 1, line, EndColumn: 1));
        return [.. spans.Select(span => new Statement(document, span, StatementRole.Start))];
    }
}

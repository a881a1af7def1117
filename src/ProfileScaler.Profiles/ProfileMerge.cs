using ProfileScaler.Input;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Exchange;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Matching;

namespace ProfileScaler.Profiles;

/// <summary>Adds profiles of one program together.</summary>
public static class ProfileMerge
{
    /// <summary>Reads the files one at a time, and adds their counts, demands and failures.</summary>
    /// <param name="paths">
    /// Profiles, tables of counts, coverage reports, or folders of profiles and counter files.
    /// </param>
    /// <param name="options">How to read tables. Its demands, if given, are those of the whole.</param>
    /// <param name="destination">
    /// Where the total will be written. An earlier total there is not picked up from a folder.
    /// </param>
    /// <exception cref="BadInputException">A file is damaged, or is of another program.</exception>
    public static Profile Merge(IEnumerable<string> paths, ReadOptions? options = null, string? destination = null)
    {
        options ??= new ReadOptions();
        var sum = new ProfileSum();

        // A fleet has many inputs of the same builds, and the checks below need only the first of each such set.
        var inputsByMapIds = new Dictionary<string, InputCode>();
        var ownDemands = 0L;
        var anyHadReach = false;
        foreach (var (path, profile, demands) in new MergeInputs(options, destination).Read(paths))
        {
            var mapIds = string.Concat(profile.Assemblies.Select(assembly => assembly.Packed.Id));
            var maps = profile.Assemblies.Select(assembly => assembly.Map);
            inputsByMapIds.TryAdd(mapIds, new InputCode(path, [.. maps]));
            sum.Add(profile);
            ownDemands += demands;

            // The reach of a single demand comes free, so nobody will miss it.
            anyHadReach |= demands != 1 && profile.Assemblies.Any(build => build.Reach is not null);
        }

        var reports = new MergedReports(inputsByMapIds.Values.SelectMany(input => input.Maps), options.Warn);
        InputCode WithCommonIds(InputCode input) => input with { Maps = [.. input.Maps.Select(reports.Rename)] };
        var inputs = inputsByMapIds.Values.Select(WithCommonIds).ToList();
        RequireOneProgram(inputs);
        CheckTables(inputs, options.Warn);
        var total = ImportedCounts.Join(reports.Rename(sum.ToProfile()), options.Warn);
        var replaced = Doubt.OfReplacedDemands("The sum of the inputs", ownDemands, options.Demands);
        if (replaced is not null)
        {
            options.Warn?.Invoke(replaced.Warning);
            total = total with { Assemblies = [.. total.Assemblies.Select(build => build with { Reach = null })] };
        }

        var settled = options.Demands is null ? total : total.WithDemands(options.Demands.Value);
        settled.DemandSources.WarnOfMixture(options.Warn);
        WarnOfLostReach(settled, anyHadReach, options.Warn);
        return ImportedCounts.RequireReachWithinDemands(settled);
    }

    private static void WarnOfLostReach(Profile total, bool anyInputHadReach, Action<string>? warn)
    {
        var without = total.Assemblies.Where(build => build.Reach is null).ToList();
        if (anyInputHadReach && without.Count > 0)
        {
            var names = without.Select(build => build.Map.Imported ? "the tables" : build.Map.Name);
            warn?.Invoke(
                $"The sum has no reach for {Wording.List(names)}, since some input has none, or --demands replaces the "
                    + "demands that it was counted in."
            );
        }
    }

    /// <summary>
    /// Every input must be linked to the first by shared code. Two inputs with no code in common still belong together
    /// if a third shares code with both.
    /// </summary>
    private static void RequireOneProgram(List<InputCode> inputs)
    {
        if (inputs.Count == 0)
        {
            throw new BadInputException("There is nothing to merge. Name at least one profile.");
        }

        var first = inputs[0];
        var linkedMethods = MethodsOf(first).ToHashSet();
        var unlinked = inputs.Skip(1).ToList();
        while (unlinked.Count > 0)
        {
            var next = unlinked.FindIndex(input => MethodsOf(input).Any(linkedMethods.Contains));
            if (next < 0)
            {
                throw new BadInputException(
                    $"{first.Path} and {unlinked[0].Path} are profiles of unrelated programs: "
                        + "they have no code in common. Merge only profiles of the same program."
                );
            }

            linkedMethods.UnionWith(MethodsOf(unlinked[next]));
            unlinked.RemoveAt(next);
        }
    }

    // A method of no length holds none of the user's code, so it does not show that two programs are related.
    private static IEnumerable<(string Assembly, string Identity)> MethodsOf(InputCode input) =>
        from map in input.Maps
        from method in map.Methods
        where method.Segments.Any(segment => segment.Length > 0)
        from identity in IdentitiesOf(map, method)
        select (map.Name, identity);

    // A method is known by its IL, and also by its source text, which is all that Debug and Release may share.
    private static IEnumerable<string> IdentitiesOf(AssemblyMap map, MethodMap method)
    {
        var statements = method.Segments.SelectMany(segment => segment.Statements);
        var firstCode = statements.Where(statement => statement.IsCode).Take(1);
        var places = firstCode.SelectMany(statement => SourcePlace.AllOf(map, statement));
        return places.Select(place => $"{method.Name} {place.TextHash}").Prepend(method.Key);
    }

    // Tables name their own segments, so a slip of the keyboard can give one segment two lengths or two names.
    private static void CheckTables(List<InputCode> inputs, Action<string>? warn)
    {
        var rows = inputs.SelectMany(ImportedRowsOf).ToList();
        var rowsById = rows.ToLookup(row => row.Segment.Id);
        foreach (var row in rows)
        {
            var first = rowsById[row.Segment.Id].First();
            first.Segment.RequireSameLength(first.Path, row.Segment, row.Path);
        }

        var tableCount = CountTables(rows);
        var notInEveryTable = rowsById.Where(copies => CountTables(copies) < tableCount);
        var quotedIds = notInEveryTable.Select(copies => $"'{copies.Key}'").ToList();
        if (quotedIds.Count > 0)
        {
            warn?.Invoke(
                $"Not every table has a row for {Wording.List(quotedIds)}. "
                    + "A missing row is taken as a count of 0, so check that the names are spelled alike."
            );
        }
    }

    // An imported map holds each row of its table as a method of one segment, whose key is the row's id.
    private static IEnumerable<ImportedRow> ImportedRowsOf(InputCode input) =>
        from map in input.Maps
        where map.Imported
        from method in map.Methods
        select new ImportedRow(input.Path, new SegmentInfo(method.Key, method.Segments[0].Length));

    private static int CountTables(IEnumerable<ImportedRow> rows) => rows.DistinctBy(row => row.Path).Count();

    /// <summary>The code that one input covers, without its counts.</summary>
    private sealed record InputCode(string Path, ImmutableArray<AssemblyMap> Maps);

    /// <summary>A segment as the table or coverage report at a path describes it.</summary>
    private readonly record struct ImportedRow(string Path, SegmentInfo Segment);
}

using ProfileScaler.Input;
using ProfileScaler.Profiles.Exchange;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles;

/// <summary>Adds profiles of one program together.</summary>
public static class ProfileMerge
{
    /// <summary>Reads the files one at a time, and adds their counts, demands and failures.</summary>
    /// <param name="paths">Profiles, tables of counts, coverage reports, or folders of profiles and counter files.</param>
    /// <param name="options">How to read tables. Its demands, if given, are those of the whole.</param>
    /// <param name="destination">Where the total will be written. An earlier total there is not picked up from a folder.</param>
    /// <exception cref="BadInputException">A file is damaged, or is of another program.</exception>
    public static Profile Merge(IEnumerable<string> paths, ReadOptions? options = null, string? destination = null)
    {
        options ??= new ReadOptions();
        var sum = new ProfileSum();
        var programs = new Dictionary<string, (string Path, ImmutableArray<AssemblyMap> Maps)>();
        foreach (var (path, profile) in new MergeInputs(options, destination).Read(paths))
        {
            programs.TryAdd(
                string.Concat(profile.Assemblies.Select(assembly => assembly.Packed.Id)),
                (path, [.. profile.Assemblies.Select(assembly => assembly.Map)])
            );
            sum.Add(profile);
        }

        RequireOneProgram([.. programs.Values]);
        CheckTables(programs.Values, options.Warn);
        var total = ImportedCounts.Join(sum.ToProfile(), options.Warn);
        return options.Demands is { } demands ? total.WithDemands(demands) : total;
    }

    // Two profiles with no code in common still belong together if a third shares code with both.
    private static void RequireOneProgram(List<(string Path, ImmutableArray<AssemblyMap> Maps)> unjoined)
    {
        if (unjoined.Count == 0)
        {
            throw new BadInputException("There is nothing to merge. Name at least one profile.");
        }

        var first = unjoined[0].Path;
        var code = new HashSet<(string Assembly, string Method)>();
        for (var next = 0; next >= 0; next = unjoined.FindIndex(program => Code(program.Maps).Any(code.Contains)))
        {
            code.UnionWith(Code(unjoined[next].Maps));
            unjoined.RemoveAt(next);
        }

        if (unjoined.Count > 0)
        {
            throw new BadInputException(
                $"{first} and {unjoined[0].Path} are profiles of unrelated programs: they have no code in common. Merge only profiles of the same program."
            );
        }
    }

    // Tables name their own segments, so a slip of the keyboard can give one segment two lengths or two names.
    private static void CheckTables(
        IEnumerable<(string Path, ImmutableArray<AssemblyMap> Maps)> programs,
        Action<string>? warn
    )
    {
        var rows = (
            from program in programs
            from map in program.Maps
            where map.Imported
            from method in map.Methods
            select (program.Path, Segment: new SegmentInfo(method.Key, method.Segments[0].Length))
        ).ToList();
        var segments = rows.ToLookup(row => row.Segment.Id);
        foreach (var (path, segment) in rows)
        {
            var first = segments[segment.Id].First();
            first.Segment.RequireSameLength(first.Path, segment, path);
        }

        var tables = rows.DistinctBy(row => row.Path).Count();
        if (
            segments
                .Where(copies => copies.DistinctBy(row => row.Path).Count() < tables)
                .Select(copies => $"'{copies.Key}'")
                .ToList()
            is [_, ..] missing
        )
        {
            warn?.Invoke(
                $"Not every table has a row for {Wording.List(missing)}. A missing row is taken as a count of 0, so check that the names are spelled alike."
            );
        }
    }

    private static IEnumerable<(string Assembly, string Method)> Code(ImmutableArray<AssemblyMap> maps) =>
        from map in maps
        from method in map.Methods
        where method.Segments.Any(segment => segment.Length > 0)
        select (map.Name, method.Key);
}

using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Tables;

/// <summary>One method's counts, added up over the builds that have the same code, and the demands that they cover.</summary>
internal sealed record CountedMethod(
    AssemblyMap Assembly,
    MethodMap Method,
    long[] Counts,
    double Demands,
    double Presence
);

/// <summary>Flattens a recording into rows.</summary>
internal static class ProfileRows
{
    public static ImmutableArray<SegmentRow> Of(Profile profile) => [.. Methods(profile).SelectMany(RowsOf)];

    /// <summary>The methods, in the order of the rows.</summary>
    public static IEnumerable<CountedMethod> Methods(Profile profile)
    {
        foreach (var builds in profile.Assemblies.GroupBy(assembly => assembly.Map.Name))
        {
            // Demands for which a method was not instrumented say nothing of its rates.
            var buildsWith = builds
                .SelectMany(
                    build => build.Map.Methods.Select(method => method.Name).Distinct(),
                    (build, name) => (name, build.Demands)
                )
                .ToLookup(entry => entry.name, entry => (double)entry.Demands);
            var methods = builds.SelectMany(
                build => build.Methods(),
                (build, entry) => (build.Map, entry.Method, entry.Counts, build.Demands)
            );
            foreach (var copies in methods.GroupBy(entry => entry.Method.Key))
            {
                var (map, method, _, _) = copies.First();
                var anyVersion = buildsWith[method.Name].Sum();
                var presence =
                    anyVersion > 0 && !map.Imported ? copies.Sum(copy => (double)copy.Demands) / anyVersion : 1;
                long[] counts = [.. method.Segments.Select((_, index) => copies.Sum(copy => copy.Counts[index]))];
                yield return new CountedMethod(map, method, counts, Math.Min(profile.Demands, anyVersion), presence);
            }
        }
    }

    private static IEnumerable<SegmentRow> RowsOf(CountedMethod counted)
    {
        var document = counted
            .Method.Segments.Select(segment => segment.Position?.Document)
            .FirstOrDefault(found => found is not null);
        return counted.Counts.Select(
            (count, index) =>
                new SegmentRow(
                    Describe(counted.Assembly, counted.Method, index, document),
                    count,
                    count / Math.Max(1, counted.Demands)
                )
                {
                    Presence = counted.Presence,
                }
        );
    }

    private static SegmentInfo Describe(AssemblyMap map, MethodMap method, int index, int? methodDocument)
    {
        var segment = method.Segments[index];
        var position = segment.Position;
        var document = position?.Document ?? methodDocument;
        return new SegmentInfo(map.SegmentId(method, index), segment.Length)
        {
            Assembly = map.Name.Length > 0 ? map.Name : null,
            Method = method.Name.Length > 0 ? method.Name : null,
            File = document is { } known ? map.Documents[known].Path : null,
            Line = position?.Span.Line,
            Lines =
            [
                .. segment
                    .Statements.Where(statement =>
                        statement.Role == StatementRole.Start && statement.Document == document
                    )
                    .Select(statement => statement.Span.Line)
                    .Distinct()
                    .Order(),
            ],
            LengthEstimated = map.LengthsEstimated,
        };
    }
}

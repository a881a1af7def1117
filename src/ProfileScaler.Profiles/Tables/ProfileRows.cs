using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Tables;

/// <summary>
/// Turns a recorded profile into a row for each segment, with its count and its rate per demand.
/// <para>
/// A profile can hold several builds of one assembly. Methods with the same IL (the same <see cref="MethodMap.Key"/>)
/// are added together, and methods with the same name and other IL stay apart as versions. A rate is a count divided
/// by the demands for which any version was instrumented. The other demands say nothing of how often the method runs,
/// and to include them would make its rate in the field look lower than it is.
/// </para>
/// </summary>
internal static class ProfileRows
{
    public static ImmutableArray<SegmentRow> Of(Profile profile)
    {
        var generated = new Dictionary<AssemblyMap, GeneratedMembers>(ReferenceEqualityComparer.Instance);
        foreach (var build in profile.Assemblies)
        {
            generated[build.Map] = new GeneratedMembers(build.Map);
        }

        return [.. Methods(profile).SelectMany(counted => RowsOf(counted, generated[counted.Assembly]))];
    }

    /// <summary>The methods, in the order of the rows.</summary>
    public static IEnumerable<CountedMethod> Methods(Profile profile)
    {
        foreach (var builds in profile.Assemblies.GroupBy(build => build.Map.Name))
        {
            var demandsByName = DemandsByMethodName(builds, build => build.Demands);
            var followedByName = ReachBasis.HasReach(builds)
                ? DemandsByMethodName(builds, build => build.FollowedDemands)
                : null;
            foreach (var copies in builds.SelectMany(CopiesIn).GroupBy(copy => copy.Method.Key))
            {
                var name = copies.First().Method.Name;
                var counted = AddUp(copies, demandsByName[name], profile.Demands);
                yield return followedByName is null
                    ? counted
                    : counted with
                    {
                        Reach = ReachOf(copies, builds, followedByName[name], counted.Demands / demandsByName[name]),
                    };
            }
        }
    }

    /// <summary>For each name, the total demands of the builds that have a method of that name.</summary>
    private static Dictionary<string, double> DemandsByMethodName(
        IEnumerable<AssemblyCounts> builds,
        Func<AssemblyCounts, long> demandsOf
    )
    {
        var demands = new Dictionary<string, double>();
        foreach (var build in builds)
        {
            foreach (var name in build.Map.Methods.Select(method => method.Name).Distinct())
            {
                demands[name] = demands.GetValueOrDefault(name) + demandsOf(build);
            }
        }

        return demands;
    }

    private static IEnumerable<MethodCopy> CopiesIn(AssemblyCounts build) =>
        build.Methods().Select(counted => new MethodCopy(build, counted.Method, counted.Counts));

    private static CountedMethod AddUp(IEnumerable<MethodCopy> copies, double demandsOfAnyVersion, long allDemands)
    {
        var first = copies.First();
        var map = first.Build.Map;

        // The rows of an imported table are not versions of each other, even if they share a method name.
        var presence = 1.0;
        if (demandsOfAnyVersion > 0 && !map.Imported)
        {
            var demandsOfThisVersion = copies.Sum(copy => (double)copy.Build.Demands);
            presence = demandsOfThisVersion / demandsOfAnyVersion;
        }

        var counts = new long[first.Method.Segments.Length];
        for (var segment = 0; segment < counts.Length; segment++)
        {
            counts[segment] = copies.Sum(copy => copy.Counts[segment]);
        }

        // Builds that served the same demands side by side add up to more demands than there were.
        var demands = Math.Min(allDemands, demandsOfAnyVersion);
        return new CountedMethod(map, first.Method, counts, demands, presence);
    }

    /// <param name="copies">The method in each build that has it.</param>
    /// <param name="builds">All the builds of its assembly.</param>
    /// <param name="followed">The followed demands of the builds that have any version of it, added up.</param>
    /// <param name="distinctShare">Below 1 if that sum counts some demands twice.</param>
    private static MethodReach ReachOf(
        IEnumerable<MethodCopy> copies,
        IEnumerable<AssemblyCounts> builds,
        double followed,
        double distinctShare
    )
    {
        var entered = copies.Select(copy => new ArraySegment<long>(
            copy.Build.Reach!.Entered,
            copy.Counts.Offset,
            copy.Counts.Count
        ));
        var shareDemands = distinctShare < 1;
        var period = builds.Max(build => build.Reach!.Period);
        return new MethodReach([.. entered], shareDemands ? followed * distinctShare : followed, period, shareDemands);
    }

    private static IEnumerable<SegmentRow> RowsOf(CountedMethod counted, GeneratedMembers generated)
    {
        var generatedMember = generated.Of(counted.Method);
        var documents = counted.Method.Segments.Select(segment => segment.Position?.Document);
        var methodDocument = documents.FirstOrDefault(document => document is not null);

        // A build can have served no demand at all, and its rates must still be finite.
        var demands = Math.Max(1, counted.Demands);
        for (var index = 0; index < counted.Counts.Length; index++)
        {
            var segment = Describe(counted.Assembly, counted.Method, index, methodDocument, generatedMember);
            var count = counted.Counts[index];
            yield return new SegmentRow(segment, count, Rate: count / demands)
            {
                Presence = counted.Presence,
                Reach = counted.Reach?.Known(index, count, demands),
                ReachShare = counted.Reach?.Share(index, count, demands),
            };
        }
    }

    private static SegmentInfo Describe(
        AssemblyMap map,
        MethodMap method,
        int index,
        int? methodDocument,
        string? generatedMember
    )
    {
        var segment = method.Segments[index];
        var position = segment.Position;

        // A segment with no statement of its own is shown in its method's file.
        var document = position?.Document ?? methodDocument;
        return new SegmentInfo(map.SegmentId(method, index), segment.Length)
        {
            Assembly = map.Name.Length > 0 ? map.Name : null,
            Method = method.Name.Length > 0 ? method.Name : null,
            File = document is null ? null : map.Documents[document.Value].Path,
            Line = position?.Span.Line,
            Lines = LinesWhereStatementsStart(segment, document),
            LengthEstimated = map.LengthsEstimated,
            GeneratedMember = generatedMember,
        };
    }

    private static ImmutableArray<int> LinesWhereStatementsStart(Segment segment, int? document)
    {
        var starts = segment.Statements.Where(statement =>
            statement.Role == StatementRole.Start && statement.Document == document
        );
        return [.. starts.Select(statement => statement.Span.Line).Distinct().Order()];
    }

    /// <summary>A method as it appears in one build, with its counts there.</summary>
    private readonly record struct MethodCopy(AssemblyCounts Build, MethodMap Method, ArraySegment<long> Counts);
}

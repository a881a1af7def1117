using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// The methods of one counted build, looked up by the name and parameters of the source method that holds them.
/// It finds the code that a method of another build could correspond to, and leaves the choice for each segment to
/// <see cref="SegmentMatcher"/>.
/// </summary>
internal sealed class SourceIndex
{
    private readonly AssemblyCounts build;

    // One source method can compile to several: itself, its state machine, its lambdas and its local functions.
    private readonly ILookup<(string Name, string? Parameters), CompiledMethod> bySourceMethod;

    public SourceIndex(AssemblyCounts build)
    {
        this.build = build;
        bySourceMethod = build
            .Methods()
            .Select(counted => new CompiledMethod(build.Map, counted.Method, FirstCounter: counted.Counts.Offset))
            .ToLookup(compiled => (compiled.Method.Name, compiled.Method.Parameters));
    }

    /// <summary>
    /// For each segment of a method of another build, the counters of this build whose sum is taken as its count.
    /// The result is null if the method's source or meaning is not the same in this build, or cannot be shown to be.
    /// </summary>
    public int[][]? Match(AssemblyMap otherBuild, MethodMap method)
    {
        // The lambdas of a method have its name too, and their text lies within its statements. Only the compiled
        // method with the very same statements is a counterpart.
        var sought = new PlacedMethod(otherBuild, method);
        var counterparts = bySourceMethod[(method.Name, method.Parameters)]
            .Where(compiled => IsNested(compiled.Method) == IsNested(method))
            .Where(compiled => compiled.Placed.SharesStatementWith(sought))
            .ToList();
        if (counterparts.Count == 0 || !counterparts.TrueForAll(compiled => SameMeaning.Holds(compiled.Placed, sought)))
        {
            return null;
        }

        var afterCalls = counterparts.Distinct().SelectMany(CountersAfterCalls).ToDictionary();
        var matcher = new SegmentMatcher(counterparts.SelectMany(PartsOf), build.Counts, afterCalls);
        return matcher.Match(otherBuild, method);
    }

    private static bool IsNested(MethodMap method) => method.Kind == MethodKind.Nested;

    /// <summary>Pairs each segment that makes a call with the next, if only its return leads there.</summary>
    private static IEnumerable<(int Call, int After)> CountersAfterCalls(CompiledMethod compiled)
    {
        var segments = compiled.Method.Segments;
        var waysIn = segments.SelectMany(segment => segment.Edges).CountBy(edge => edge.Target).ToDictionary();
        foreach (var (index, segment) in segments.Index())
        {
            var next = index + 1;
            if (!segment.Calls.IsEmpty && segment.Edges.Contains(new Edge(next)) && waysIn[next] == 1)
            {
                yield return (compiled.FirstCounter + index, compiled.FirstCounter + next);
            }
        }
    }

    /// <summary>Lists each part of a statement once for each place that the statement has.</summary>
    private IEnumerable<CountedPart> PartsOf(CompiledMethod compiled)
    {
        foreach (var (index, segment) in compiled.Method.Segments.Index())
        {
            foreach (var statement in segment.Statements.Where(statement => statement.Role != StatementRole.Brace))
            {
                foreach (var place in SourcePlace.AllOf(build.Map, statement))
                {
                    yield return new CountedPart(place, statement, compiled.FirstCounter + index);
                }
            }
        }
    }

    /// <summary>A method of this build, and the index of its first segment in the build's counts.</summary>
    private sealed record CompiledMethod(AssemblyMap Build, MethodMap Method, int FirstCounter)
    {
        // Most methods have the same IL in both builds, so their places are never needed.
        public PlacedMethod Placed => field ??= new PlacedMethod(Build, Method);
    }
}

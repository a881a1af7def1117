using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Gives counts to the segments of one method, from a build (the counted build) that compiled the same source to other
/// IL. The method is the project's own; see docs/figures.md.
/// <para>
/// A segment holds parts of statements: the start of one, or a later part such as an arm of <c>a ? b : c</c>.
/// A statement starts equally often in any build, so a start that both builds have gives an exact count. For any other
/// part the count is a guess: the least among the parts that it could be. A segment takes the least count of its parts.
/// The least is chosen because a test count that is too low can only raise a bound. A guess is still too high if the
/// part ran less often than every candidate.
/// </para>
/// </summary>
internal sealed class SegmentMatcher
{
    private readonly ILookup<string, CountedPart> partsByText;
    private readonly ILookup<SourcePlace, CountedPart> partsByPlace;
    private readonly long[] counts;

    /// <param name="countedParts">The parts of the same source method in the counted build.</param>
    /// <param name="counts">All the counts of the counted build.</param>
    public SegmentMatcher(IEnumerable<CountedPart> countedParts, long[] counts)
    {
        var parts = countedParts.ToList();
        partsByText = parts.ToLookup(part => part.Place.TextHash);
        partsByPlace = parts.ToLookup(part => part.Place);
        this.counts = counts;
    }

    /// <summary>
    /// For each segment of the method, the counters whose sum is taken as its count. The result is null if the method
    /// has no statements, or has one in a text that the counted build does not share.
    /// </summary>
    public int[][]? Match(AssemblyMap map, MethodMap method)
    {
        var partsBySegment = new List<List<SoughtPart>>();
        foreach (var segment in method.Segments)
        {
            var parts = Locate(map, segment);
            if (parts is null)
            {
                return null;
            }

            partsBySegment.Add(parts);
        }

        if (partsBySegment.TrueForAll(parts => parts.Count == 0))
        {
            return null;
        }

        return [.. method.Segments.Zip(partsBySegment, MatchSegment)];
    }

    private static bool IsStart(Statement part) => part.Role == StatementRole.Start;

    private static bool OnlyJumps(Statement part) => part.Shape == Statement.ShapeOfJump;

    private static bool OneContainsOther(SourceSpan first, SourceSpan second) =>
        first.Contains(second) || second.Contains(first);

    /// <summary>Places each part of a segment in a text that both builds have, or gives null if one is not.</summary>
    private List<SoughtPart>? Locate(AssemblyMap map, Segment segment)
    {
        var parts = new List<SoughtPart>();
        foreach (var statement in segment.Statements.Where(statement => statement.IsCode))
        {
            var places = SourcePlace.AllOf(map, statement);
            var sharedPlace = places.FirstOrDefault(place => partsByText.Contains(place.TextHash));
            if (sharedPlace is null)
            {
                return null;
            }

            parts.Add(new SoughtPart(sharedPlace, statement));
        }

        return parts;
    }

    private int[] MatchSegment(Segment segment, List<SoughtPart> parts)
    {
        var exactMatches = new List<int[]>();
        var unmatchedStarts = new List<SoughtPart>();
        foreach (var start in parts.Where(part => IsStart(part.Statement)))
        {
            var counters = CountersOfStartsAt(start.Place);
            if (counters.Length > 0)
            {
                exactMatches.Add(counters);
            }
            else if (!OnlyJumps(start.Statement))
            {
                unmatchedStarts.Add(start);
            }
        }

        // Beside an exact match, a guess is needed only for a statement that does some work and that the counted build
        // lacks. Such a statement may never have run there, whatever its neighbours did.
        var partsToGuess = exactMatches.Count > 0 ? unmatchedStarts : parts;
        var segmentBranches = segment.Edges.Count(edge => edge.Kind == EdgeKind.Normal) > 1;
        var guesses = partsToGuess.Select(part => Guess(part, segmentBranches));
        return exactMatches.Concat(guesses).MinBy(TotalCount) ?? [];
    }

    // There are several where the compiler has copied a statement. Their counts then add up to its executions.
    private int[] CountersOfStartsAt(SourcePlace place)
    {
        var starts = partsByPlace[place].Where(part => IsStart(part.Statement));
        return [.. starts.Select(part => part.Counter).Distinct()];
    }

    /// <summary>The counter of the least-run candidate, or no counter, and so a count of 0, if there is none.</summary>
    private int[] Guess(SoughtPart sought, bool segmentBranches)
    {
        var leastRun = Candidates(sought, segmentBranches).MinBy(part => counts[part.Counter]);
        return leastRun is null ? [] : [leastRun.Counter];
    }

    /// <summary>The parts of the counted build that a part with no exact match could be.</summary>
    private IEnumerable<CountedPart> Candidates(SoughtPart sought, bool segmentBranches)
    {
        // A statement can lie within another, as the arms of a switch expression do.
        var inSameText = partsByText[sought.Place.TextHash];
        var overlapping = inSameText.Where(part => OneContainsOther(part.Place.Span, sought.Place.Span)).ToList();

        var sameWork = overlapping.FindAll(part => DoesSameWork(part, sought));
        if (sameWork.Count > 0)
        {
            return sameWork;
        }

        // One build can hide a condition, as Debug does those of a switch expression. A condition ran at least as
        // often as any arm that it led to, so the least count above zero is taken.
        if (segmentBranches)
        {
            return overlapping.Where(part => counts[part.Counter] > 0);
        }

        // A statement that only jumps, such as 'continue', can vanish in Release. It could then be any part.
        if (overlapping.Count == 0 && OnlyJumps(sought.Statement))
        {
            return inSameText;
        }

        // This is empty for a statement that the counted build left out, as under #if, and that was thus not tested.
        return overlapping;
    }

    // The start of the part's own statement is ruled out, since it can run more often than a later part.
    private static bool DoesSameWork(CountedPart candidate, SoughtPart sought)
    {
        var startsSameStatement = candidate.Place == sought.Place && IsStart(candidate.Statement);
        return candidate.Statement.Shape == sought.Statement.Shape && !startsSameStatement;
    }

    private long TotalCount(int[] counters) => counters.Sum(counter => counts[counter]);

    /// <summary>A part of a statement whose count is wanted, with its place in a text that both builds have.</summary>
    private sealed record SoughtPart(SourcePlace Place, Statement Statement);
}

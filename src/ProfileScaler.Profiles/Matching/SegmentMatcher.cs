using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Gives counts to the segments of one method, from a build (the counted build) that compiled the same source to other
/// IL. The method is the project's own; see docs/reference/figures.md.
/// <para>
/// A segment takes the least count of its parts, which <see cref="PartMatcher"/> finds. The flow may prove more: a
/// segment ran at least as often as all those that it alone leads to. That gives a count to a condition which the
/// counted build hid. Neither count is above the true one, and a test count that is too low can only raise a bound.
/// </para>
/// </summary>
/// <param name="countedParts">The parts of the same method in the counted build.</param>
/// <param name="counts">All the counts of the counted build.</param>
/// <param name="countersAfterCalls">For a counter of a segment with a call, one that counts just its returns.</param>
internal sealed class SegmentMatcher(
    IEnumerable<CountedPart> countedParts,
    long[] counts,
    Dictionary<int, int> countersAfterCalls
)
{
    private readonly PartMatcher matcher = new(countedParts, counts);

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

        var allParts = partsBySegment.SelectMany(parts => parts);
        var partsByPlace = allParts.GroupBy(part => part.Place).ToDictionary(at => at.Key, at => at.ToList());
        if (partsByPlace.Count == 0)
        {
            return null;
        }

        int[] OfLastPart(List<SoughtPart> parts) =>
            parts is [.., var last] ? matcher.Exact(last, partsByPlace[last.Place]) : [];

        var matched = new int[method.Segments.Length][];
        foreach (var (index, segment) in method.Segments.Index())
        {
            var parts = partsBySegment[index];
            var isBareJump = parts is [var only] && matcher.IsJumpForTest(only, partsByPlace[only.Place]);
            matched[index] =
                isBareJump && NormalTargetsOf(segment).Any(target => target < index)
                    ? OfJumpBack(method, index, matched[index - 1], OfLastPart(partsBySegment[index - 1]))
                    : MatchSegment(segment, parts, partsByPlace);
        }

        RaiseToFollowers(method, matched);
        return matched;
    }

    private static IEnumerable<int> TargetsOf(Segment segment) => segment.Edges.Select(edge => edge.Target).Distinct();

    private static IEnumerable<int> NormalTargetsOf(Segment segment) =>
        segment.Edges.Where(edge => edge.Kind == EdgeKind.Normal).Select(edge => edge.Target).Distinct();

    /// <summary>
    /// The jump that ends an iteration is counted with the code that runs straight into it. If that code makes a call,
    /// which may throw, only the times that the counted build is known to have got past it will do.
    /// </summary>
    private int[] OfJumpBack(MethodMap method, int index, int[] ofPrevious, int[] ofItsLastPart)
    {
        var previous = method.Segments[index - 1];
        if (!NormalTargetsOf(previous).SequenceEqual([index]))
        {
            return [];
        }

        if (previous.Calls.IsEmpty)
        {
            return ofPrevious;
        }

        int[] afterCall =
        [
            .. ofItsLastPart.Where(countersAfterCalls.ContainsKey).Select(each => countersAfterCalls[each]),
        ];
        return TotalCount(afterCall) < TotalCount(ofPrevious) ? afterCall : ofPrevious;
    }

    /// <summary>Places each part of a segment in a text that both builds have, or gives null if one is not.</summary>
    private List<SoughtPart>? Locate(AssemblyMap map, Segment segment)
    {
        var parts = new List<SoughtPart>();
        foreach (var statement in segment.Statements.Where(statement => statement.IsCode))
        {
            var sharedPlace = SourcePlace.AllOf(map, statement).FirstOrDefault(matcher.HasTextOf);
            if (sharedPlace is null)
            {
                return null;
            }

            parts.Add(new SoughtPart(sharedPlace, statement));
        }

        return parts;
    }

    private int[] MatchSegment(
        Segment segment,
        List<SoughtPart> parts,
        Dictionary<SourcePlace, List<SoughtPart>> partsByPlace
    )
    {
        var exactMatches = new List<int[]>();
        var unmatchedStarts = new List<SoughtPart>();
        foreach (var part in parts)
        {
            var counters = matcher.Exact(part, partsByPlace[part.Place]);
            if (counters.Length > 0)
            {
                exactMatches.Add(counters);
            }
            else if (PartMatcher.IsStart(part.Statement) && !PartMatcher.OnlyJumps(part.Statement))
            {
                unmatchedStarts.Add(part);
            }
        }

        // Beside an exact match, a guess is needed only for a statement that does some work and that the counted build
        // lacks. Such a statement may never have run there, whatever its neighbours did.
        var partsToGuess = exactMatches.Count > 0 ? unmatchedStarts : parts;
        var segmentBranches = NormalTargetsOf(segment).Count() > 1;
        var guesses = partsToGuess.Select(part => matcher.Guess(part, partsByPlace[part.Place], segmentBranches));
        return exactMatches.Concat(guesses).MinBy(TotalCount) ?? [];
    }

    /// <summary>
    /// Raises each later part of a statement to the executions of the segments that it alone leads to. A segment in
    /// which a statement starts is left alone: its count is exact, or else the counted build lacks that statement.
    /// </summary>
    private void RaiseToFollowers(MethodMap method, int[][] matched)
    {
        var waysIn = method.Segments.SelectMany(TargetsOf).CountBy(target => target).ToDictionary();

        // The segments are taken from last to first, so that those which one leads on to are already settled.
        for (var index = matched.Length - 1; index >= 0; index--)
        {
            var segment = method.Segments[index];
            if (segment.Statements.Any(PartMatcher.IsStart))
            {
                continue;
            }

            var followers = NormalTargetsOf(segment).Where(target => target > index && waysIn[target] == 1);
            int[] byFlow = [.. followers.SelectMany(follower => matched[follower])];
            if (TotalCount(byFlow) > TotalCount(matched[index]))
            {
                matched[index] = byFlow;
            }
        }
    }

    private long TotalCount(int[] counters) => counters.Sum(counter => counts[counter]);
}

using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>
/// Finds the counters that stand for one part of a statement, in a build (the counted build) that compiled the same
/// source to other IL.
/// <para>
/// A part is the start of a statement, or a later piece such as an arm of <c>a ? b : c</c>. A statement starts equally
/// often in any build, and so do all its parts if both builds cut it alike. Any other part takes the least count among
/// those that it could be. If the counted build may have hidden it, as Debug does the conditions of a switch, it takes
/// none. A test count that is too low can only raise a bound.
/// </para>
/// </summary>
internal sealed class PartMatcher
{
    private readonly ILookup<string, CountedPart> partsByText;
    private readonly ILookup<SourcePlace, CountedPart> partsByPlace;
    private readonly long[] counts;

    /// <param name="countedParts">The parts of the same method in the counted build, its plumbing among them.</param>
    /// <param name="counts">All the counts of the counted build.</param>
    public PartMatcher(IEnumerable<CountedPart> countedParts, long[] counts)
    {
        var parts = countedParts.ToList();
        partsByText = parts.ToLookup(part => part.Place.TextHash);
        partsByPlace = parts.ToLookup(part => part.Place);
        this.counts = counts;
    }

    public static bool IsStart(Statement part) => part.Role == StatementRole.Start;

    public static bool OnlyJumps(Statement part) => part.Shape == Statement.ShapeOfJump;

    /// <summary>Whether the counted method has code in the same file or declaration.</summary>
    public bool HasTextOf(SourcePlace place) => partsByText.Contains(place.TextHash);

    /// <summary>The counters whose sum is the part's count. There are none if no counterpart is certain.</summary>
    /// <param name="sought">The part.</param>
    /// <param name="siblings">All the parts of its statement in its own build, in order, itself among them.</param>
    public int[] Exact(SoughtPart sought, List<SoughtPart> siblings)
    {
        var counted = partsByPlace[sought.Place].Where(part => part.Statement.IsCode).ToList();
        var countedCuts = counted.Select(part => (part.Statement.Role, part.Statement.Shape));
        var soughtCuts = siblings.Select(part => (part.Statement.Role, part.Statement.Shape));
        if (countedCuts.SequenceEqual(soughtCuts))
        {
            return [counted[siblings.IndexOf(sought)].Counter];
        }

        // The compiler can give one place to several starts, as it does to copies of a statement. One start stands for
        // them all, but there is no saying which of them stands for one of several.
        var isOnlyStart = IsStart(sought.Statement) && siblings.Count(part => IsStart(part.Statement)) == 1;
        if (!isOnlyStart)
        {
            return [];
        }

        return [.. counted.Where(part => IsStart(part.Statement)).Select(part => part.Counter).Distinct()];
    }

    /// <summary>
    /// Whether a part is only a jump where the counted build does some work. So it is with <c>while (true)</c>, which
    /// Debug tests before each iteration, and Release turns into a jump after it.
    /// </summary>
    public bool IsJumpForTest(SoughtPart sought, List<SoughtPart> siblings)
    {
        var counted = partsByPlace[sought.Place].Where(part => part.Statement.IsCode).ToList();
        var isWholeInBoth = siblings.Count == 1 && counted.Count == 1;
        return isWholeInBoth && OnlyJumps(sought.Statement) && !OnlyJumps(counted[0].Statement);
    }

    /// <summary>The counter of the least-run candidate, or no counter, and so a count of 0, if there is none.</summary>
    /// <param name="sought">The part.</param>
    /// <param name="siblings">All the parts of its statement in its own build, itself among them.</param>
    /// <param name="segmentBranches">Whether its segment ends in a decision.</param>
    public int[] Guess(SoughtPart sought, List<SoughtPart> siblings, bool segmentBranches)
    {
        var leastRun = Candidates(sought, siblings, segmentBranches).MinBy(part => counts[part.Counter]);
        return leastRun is null ? [] : [leastRun.Counter];
    }

    // The start of the part's own statement is ruled out, since it can run more often than a later part.
    private static bool DoesSameWork(CountedPart candidate, SoughtPart sought)
    {
        var startsSameStatement = candidate.Place == sought.Place && IsStart(candidate.Statement);
        return candidate.Statement.Shape == sought.Statement.Shape && !startsSameStatement;
    }

    /// <summary>The parts of the counted build that a part with no exact match could be.</summary>
    private List<CountedPart> Candidates(SoughtPart sought, List<SoughtPart> siblings, bool segmentBranches)
    {
        // A statement can lie within another, as the arms of a switch expression do. An arm that only gives a value,
        // such as the 'false' of 'a && b', may be plumbing in the other build.
        var overlapping = partsByText[sought.Place.TextHash]
            .Where(part => part.Place.Overlaps(sought.Place))
            .Where(part => part.Statement.IsCode || (!segmentBranches && OnlyJumps(sought.Statement)))
            .ToList();

        // A part that looks like a counted one may still be hidden there, unless its own statement has enough such
        // parts to go round.
        var laterSiblings = siblings.FindAll(part => !IsStart(part.Statement));
        var sameWork = overlapping.FindAll(part => DoesSameWork(part, sought));
        var lookAlikes = laterSiblings.Count(part => part.Statement.Shape == sought.Statement.Shape);
        var isAmongSameWork = sameWork.Count(part => part.Place == sought.Place) >= lookAlikes;
        var couldBeHidden = segmentBranches || OnlyJumps(sought.Statement);
        if (sameWork.Count > 0 && (isAmongSameWork || !couldBeHidden))
        {
            return sameWork;
        }

        var countedAtPlace = overlapping.Count(part => part.Place == sought.Place);
        var mayHaveNoCounterpart = countedAtPlace > 0 && countedAtPlace < siblings.Count;

        // Nothing overlaps a statement that the counted build left out, as under #if, or as Release does 'continue'.
        return mayHaveNoCounterpart ? [] : overlapping;
    }
}

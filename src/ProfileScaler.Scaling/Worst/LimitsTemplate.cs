using ProfileScaler.Flow;
using ProfileScaler.Flow.Calls;
using ProfileScaler.Flow.Limits;

namespace ProfileScaler.Scaling.Worst;

/// <summary>
/// Drafts a limits file for the user to fill in: the limits already given, and a blank entry for each that would help.
/// docs/reference/worst-case.md describes the file.
/// </summary>
internal static class LimitsTemplate
{
    /// <summary>The most places to suggest as defensive code, so that the file stays short enough to read.</summary>
    private const int MostDefensiveSuggestions = 50;

    /// <param name="given">The limits file that the analysis was given, if any.</param>
    /// <param name="missing">The limits that the worst case lacks.</param>
    /// <param name="program">The program.</param>
    /// <param name="segments">Its segments with their weights, by the profile's rows.</param>
    public static ImmutableArray<LimitEntry> Of(
        LimitsFile? given,
        ImmutableArray<MissingLimit> missing,
        ProgramModel program,
        List<BoundedSegment> segments
    )
    {
        var givenEntries = given?.Entries ?? [];

        // The first entry for a place is the one kept. So a limit that the user filled in survives, and a blank entry
        // of theirs gives way to a fresh one.
        List<LimitEntry> entries =
        [
            .. givenEntries.Where(entry => entry.Limit is not null),
            .. OutsideCalls(missing, program),
            .. missing.Select(BlankEntry),
            .. AssumedLoops(program, segments),
            .. DefensiveSuggestions(program, segments),
            .. givenEntries.Where(entry => entry.Limit is null),
        ];
        return [.. entries.DistinctBy(entry => (entry.Kind, entry.Key))];
    }

    private static LimitEntry BlankEntry(MissingLimit limit) =>
        new(limit.Kind, limit.Key, Limit: null)
        {
            Where = limit.Segment.Place,
            ObservedMean = limit.ObservedMean,
            Note = limit.Why,
        };

    /// <summary>
    /// A blank entry for each assembly with methods that lack a limit only because they can be found.
    /// </summary>
    private static IEnumerable<LimitEntry> OutsideCalls(ImmutableArray<MissingLimit> missing, ProgramModel program)
    {
        foreach (var assembly in MissingLimits.AssembliesOpenToOutside(missing, program))
        {
            yield return new LimitEntry(LimitKind.Calls, LimitsFile.OutsideCallsKey(assembly), Limit: null)
            {
                Note =
                    "One limit in place of many: the most calls per demand of each method that code outside finds for "
                    + "itself, by name, by reflection or in a stored delegate. Demand methods do not count.",
            };
        }
    }

    /// <summary>Blank entries for the loops whose only bound is the one that --assume-loops gives to all.</summary>
    private static IEnumerable<LimitEntry> AssumedLoops(ProgramModel program, List<BoundedSegment> segments)
    {
        foreach (var bound in program.Book.Bounds.Where(bound => bound.Origin == BoundOrigin.Assumed))
        {
            yield return new LimitEntry(bound.Kind, bound.Key, Limit: null)
            {
                Where = segments[bound.Row].Segment.Place,
                ObservedMean = bound.ObservedMean,
                Note = bound.Why,
            };
        }
    }

    /// <summary>
    /// Blank entries for branches that may be defensive code, which no input can run. Those whose term of the sum
    /// bound is unbounded come first, and then those that add most to it.
    /// </summary>
    private static IEnumerable<LimitEntry> DefensiveSuggestions(ProgramModel program, List<BoundedSegment> segments)
    {
        var withWeight = UntakenBranches(program, segments).Where(branch => branch.Start.Weight > 0);
        var largestFirst = withWeight.OrderByDescending(branch => branch.Start.Contribution ?? double.PositiveInfinity);
        foreach (var branch in largestFirst.Take(MostDefensiveSuggestions))
        {
            yield return new LimitEntry(LimitKind.Defensive, branch.Key, Limit: null)
            {
                Where = branch.Start.Segment.Place,
                Note = $"No test ran it{branch.Proviso}. Mark it only if no input can.",
            };
        }
    }

    /// <summary>The branches that no test took, although a test reached their decision.</summary>
    private static IEnumerable<Branch> UntakenBranches(ProgramModel program, List<BoundedSegment> segments)
    {
        // A method's segment 0 is its entry.
        var routinesThatRan = program.Reached.Where(routine => routine.Counts[0] > 0);
        foreach (var routine in routinesThatRan)
        {
            foreach (var place in RoutineLimits.Markable(routine))
            {
                var decisionRan = routine.Counts[place.Decision] > 0;
                var branchRan = routine.Counts[place.Segment] != 0;
                if (decisionRan && !branchRan)
                {
                    yield return new Branch(
                        place.Key,
                        segments[routine.RowNear(place.Segment)],
                        ProvisoOf(routine, place.Segment)
                    );
                }
            }
        }
    }

    private static string ProvisoOf(Routine routine, int segment)
    {
        var nearest = new RoutineGuards(routine).NearestFirst(segment).FirstOrDefault();
        return nearest is null ? "" : $": it runs when {nearest}";
    }

    /// <summary>One way out of a decision.</summary>
    /// <param name="Key">Its name in a limits file.</param>
    /// <param name="Start">The segment that stands for it: its first one that has a source line.</param>
    /// <param name="Proviso">Its condition in the words of the source, which its key may lack.</param>
    private sealed record Branch(string Key, BoundedSegment Start, string Proviso);
}

using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Scaling.Picking;

/// <summary>
/// Picks the field's own demands as new tests. Each bound that it gives is the one by reach that <c>compare</c> gives
/// once those demands are tests, or errs high.
/// <see cref="GreedyPicks"/> has the method.
/// </summary>
internal static class Picker
{
    public const int DefaultCount = 5;

    /// <summary>Why nothing can be picked for a comparison, or null if something can.</summary>
    public static string? Obstacle(Comparison comparison)
    {
        if (comparison.Field.Recording is not { KeptDemands.IsEmpty: false })
        {
            return $"{comparison.Field.Name} does not hold the segments of single demands, so there are none to pick. "
                + $"Record the field with 'run --each', 'run --per-demand' or {CounterFolder.PerDemandVariable}, "
                + "and keep it as a .psprof file.";
        }

        return comparison.ReachScaleFactor.Reason;
    }

    /// <exception cref="BadInputException">A profile lacks what picking needs.</exception>
    public static Picks Pick(Comparison comparison, int count)
    {
        if (Obstacle(comparison) is string obstacle)
        {
            throw new BadInputException(obstacle);
        }

        comparison.Test.RequireDemands("for the bound N/(eT)", DemandsOption.Test);
        var field = comparison.Field.Recording!;
        var used = comparison.Segments.Where(row => row.ReachContribution > 0).ToList();

        // Where use is only a bound, a demand that may enter the code is not sure to test it.
        var onlyBounded = comparison
            .Field.Rows.Where(row => row.Origin == UseOrigin.Bounded)
            .Select(row => row.Segment.Id);
        var unmatched = WithoutCounterpart(comparison, used);
        HashSet<string> notCredited =
        [
            .. comparison.Profiles.StartUpIds,
            .. used.Where(row => row.IsStartUp).Select(row => row.Segment.Id),
            .. onlyBounded,
            .. unmatched,
        ];
        var segmentsOfDemands = SegmentsTestedBy(field, used, notCredited);
        var greedy = new GreedyPicks(
            weights: [.. used.Select(row => row.Segment.Length / comparison.Length * row.FieldReachShare)],
            reach: [.. used.Select(row => row.TestReach!.Value)],
            segmentsOfDemands
        );

        // The bound is Sr · N/(eT), and Sr is T times the sum.
        double Bound() => Math.Min(1, greedy.Sum * (comparison.Options.Faults ?? 1) / Math.E);

        var seen = new SeenInputs(comparison.Test.Recording?.KeptDemands ?? []);
        var picks = ImmutableArray.CreateBuilder<Pick>();
        while (picks.Count < count && TakeBestFresh(greedy, field, seen) is int best)
        {
            var mostGainFirst = segmentsOfDemands[best].OrderByDescending(greedy.GainAt).ToList();
            var newlyTested = mostGainFirst
                .Where(greedy.IsUntested)
                .Select(index => used[index].Segment)
                .ToImmutableArray();
            var strengthened = mostGainFirst
                .Where(index => !greedy.IsUntested(index))
                .Select(index => used[index].Segment)
                .FirstOrDefault();

            var before = Bound();
            greedy.Add(best);
            picks.Add(new Pick(field.KeptDemands[best], before, Bound(), newlyTested, strengthened));
        }

        var warnings = Warnings(comparison, field, hasUnmatchedCode: unmatched.Count > 0);
        return new Picks(picks.ToImmutable(), comparison, field.KeptDemands.Length, [.. warnings]);
    }

    /// <summary>
    /// The ids of the used segments that no counter of the tested build stands for. They stay untested whatever tests
    /// are added to that build. A table does not say what its build holds.
    /// </summary>
    private static List<string> WithoutCounterpart(Comparison comparison, List<ComparedSegment> used)
    {
        if (comparison.Test.Recording is null)
        {
            return [];
        }

        var sameCode = comparison.Test.Rows.Select(row => row.Segment.Id);
        var sameSource = comparison.Profiles.AlignedTest.Aliases.SelectMany(ids => ids);
        return [.. used.Select(row => row.Segment.Id).Except(sameCode).Except(sameSource)];
    }

    private static int? TakeBestFresh(GreedyPicks greedy, Profile field, SeenInputs seen)
    {
        while (greedy.TakeBest() is int best)
        {
            var isFresh = seen.TryAdd(field.KeptDemands[best]);
            if (isFresh)
            {
                return best;
            }
        }

        return null;
    }

    /// <summary>
    /// For each kept demand, the positions in <paramref name="used"/> of the segments that it would test.
    /// </summary>
    private static List<int[]> SegmentsTestedBy(Profile field, List<ComparedSegment> used, HashSet<string> notCredited)
    {
        // Untested start-up code would gain one trial from a pick, but no second one. To credit none errs high.
        var credited = used.Index().Where(each => !notCredited.Contains(each.Item.Segment.Id));
        var positionOfId = credited.ToDictionary(each => each.Item.Segment.Id, each => each.Index);
        var positionsByMap = field.Assemblies.ToDictionary(
            build => build.Packed.Id,
            build => Array.ConvertAll(build.SegmentIds(), id => positionOfId.GetValueOrDefault(id, -1))
        );

        int[] PositionsOf(KeptDemand demand)
        {
            var positions = demand.Sets.SelectMany(set =>
                set.Segments().Select(segment => positionsByMap[set.MapId][segment])
            );
            return [.. positions.Where(position => position >= 0).Distinct()];
        }

        return [.. field.KeptDemands.Select(PositionsOf)];
    }

    private static IEnumerable<string> Warnings(Comparison comparison, Profile field, bool hasUnmatchedCode)
    {
        if (hasUnmatchedCode)
        {
            yield return "No pick is credited with code that has no counterpart in the build of "
                + $"{comparison.Test.Name}, since no test of that build can count for it. "
                + "Test the source and configuration that the field ran.";
        }

        if (comparison.Field.Rows.Any(row => row.Segment.UseIsAssumed && row.Origin == UseOrigin.Bounded))
        {
            yield return "No pick is credited with code that a new or changed decision leads to, "
                + $"since {comparison.Field.Name} does not show which demands will enter it.";
        }

        if (field.KeptDemands.Length < field.Demands)
        {
            yield return $"{comparison.Field.Name} keeps {Wording.Count(field.KeptDemands.Length, "demand")} of its "
                + $"{Wording.Count(field.Demands, "demand")}, and the picks are from those.";
        }
    }
}

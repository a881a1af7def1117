using ProfileScaler.Flow.Calls;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Pairs compiled methods, once their families are paired, from the surest sign to the weakest. A lambda that becomes a
/// method of its own moves to another family, and is found by its code.
/// </summary>
internal sealed class PiecePairs(List<Routine> earlier, List<Routine> later)
{
    private readonly List<(Routine Earlier, Routine Later)> pairs = [];
    private readonly HashSet<Routine> pairedEarlier = [];

    /// <summary>A later method has at most one counterpart in each earlier build.</summary>
    private readonly HashSet<(Routine Later, int Build)> pairedLater = [];

    /// <summary>A profile lists a method once for all the builds that have it, under the first of them.</summary>
    private readonly List<AssemblyMap> builds =
    [
        .. earlier.Select(each => each.Assembly).Distinct<AssemblyMap>(ReferenceEqualityComparer.Instance),
    ];

    private readonly Dictionary<Routine, HashSet<Fingerprint>> fingerprints = [];

    /// <summary>For each later method, its counterpart in each earlier build that has one.</summary>
    public ILookup<Routine, Routine> Find(List<(Family Earlier, Family Later)> families)
    {
        foreach (var (before, after) in families)
        {
            var byKey = after.Routines.ToDictionary(routine => routine.Map.Key);

            // All the async lambdas of a method are started by the same code, so there a key shows nothing.
            var identical = before.Routines.Where(old =>
                byKey.ContainsKey(old.Map.Key) && !StateMachinesStartedBy(old).Any()
            );
            Take(identical.Select(old => new Candidate<Routine>(old, byKey[old.Map.Key], Score: 1)));
        }

        Take(WithinFamilies(families).Where(IsSure));
        Take(Moved());
        Take(StartersOfPairedStateMachines());
        Take(WithinFamilies(families).Where(candidate => candidate.Score > 0));
        return pairs.ToLookup(pair => pair.Later, pair => pair.Earlier);
    }

    /// <summary>
    /// A signature without its type, and without the digits by which a compiler numbers what it adds.
    /// </summary>
    private static string HeadingOf(Routine routine) =>
        string.Concat(routine.Map.Signature[routine.TypeName.Length..].Where(each => !char.IsAsciiDigit(each)));

    private static IEnumerable<string> StateMachinesStartedBy(Routine routine)
    {
        var calls = routine.Map.Segments[Routine.EntrySegment].Calls;
        return calls
            .Where(call => call.Kind is CallKind.StateMachine or CallKind.Enumerable)
            .Select(call => call.Target);
    }

    /// <summary>A source method's own code is paired by its name alone, however much it has changed.</summary>
    private bool IsSure(Candidate<Routine> candidate)
    {
        bool IsOwnCode(Routine routine) => routine.Map.Kind == MethodKind.Ordinary && FingerprintsOf(routine).Count > 0;

        return candidate.Score >= MethodPairs.LeastSimilarity
            || (IsOwnCode(candidate.Earlier) && IsOwnCode(candidate.Later));
    }

    private void Take(IEnumerable<Candidate<Routine>> candidates)
    {
        foreach (var (old, routine, _) in candidates.OrderByDescending(candidate => candidate.Score))
        {
            var slot = (routine, builds.FindIndex(build => ReferenceEquals(build, old.Assembly)));
            if (!pairedEarlier.Contains(old) && !pairedLater.Contains(slot))
            {
                pairedEarlier.Add(old);
                pairedLater.Add(slot);
                pairs.Add((old, routine));
            }
        }
    }

    private IEnumerable<Candidate<Routine>> WithinFamilies(List<(Family Earlier, Family Later)> families) =>
        from family in families
        from old in family.Earlier.Routines.Where(each => !pairedEarlier.Contains(each))
        from routine in family.Later.Routines
        select new Candidate<Routine>(old, routine, Score(old, routine));

    /// <summary>Pieces of one kind score a little even if they share nothing, and then pair in their order.</summary>
    private double Score(Routine old, Routine routine)
    {
        const double ForSameKind = 0.1;

        var (before, after) = (FingerprintsOf(old), FingerprintsOf(routine));
        var isSameKind = old.Map.Kind == routine.Map.Kind && (before.Count == 0) == (after.Count == 0);
        var forKind = HeadingOf(old) == HeadingOf(routine) ? 2 * ForSameKind : ForSameKind;
        return Fingerprint.Similarity(before, after) + (isSameKind ? forKind : 0);
    }

    /// <summary>Pieces that are left over on both sides, and have much of their code in common.</summary>
    private IEnumerable<Candidate<Routine>> Moved()
    {
        var left = earlier.Where(old => !pairedEarlier.Contains(old));
        var byFingerprint = left.SelectMany(FingerprintsOf, (old, mark) => (old, mark))
            .ToLookup(each => each.mark, each => each.old);
        return from routine in later.Except(pairs.Select(pair => pair.Later))
            from old in FingerprintsOf(routine).SelectMany(mark => byFingerprint[mark]).Distinct()
            let similarity = Fingerprint.Similarity(FingerprintsOf(old), FingerprintsOf(routine))
            where similarity >= MethodPairs.LeastSimilarity
            select new Candidate<Routine>(old, routine, similarity);
    }

    /// <summary>
    /// The method that starts an async method or iterator has no statements, and goes with its state machine.
    /// </summary>
    private IEnumerable<Candidate<Routine>> StartersOfPairedStateMachines()
    {
        static ILookup<string, Routine> ByStateMachine(IEnumerable<Routine> routines) =>
            routines
                .SelectMany(StateMachinesStartedBy, (routine, body) => (routine, body))
                .ToLookup(each => each.body, each => each.routine);

        var (oldStarters, starters) = (ByStateMachine(earlier), ByStateMachine(later));
        return from pair in pairs.FindAll(pair => pair.Later.Map.Kind == MethodKind.StateMachine)
            from old in oldStarters[pair.Earlier.Map.Signature]
            from routine in starters[pair.Later.Map.Signature]
            select new Candidate<Routine>(old, routine, Score: 1);
    }

    private HashSet<Fingerprint> FingerprintsOf(Routine routine)
    {
        if (!fingerprints.TryGetValue(routine, out var marks))
        {
            marks = [.. Fingerprint.AllOf(routine)];
            fingerprints[routine] = marks;
        }

        return marks;
    }
}

using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Finds the earlier versions of each method of a later build. A method is known by its name or, if it was renamed or
/// moved, as the most similar of those whose names are gone.
/// </summary>
internal static class MethodPairs
{
    /// <summary>Two methods with other names must share this much to be taken as one.</summary>
    private const double LeastSimilarity = 0.5;

    /// <summary>For each later method, its counterpart in each earlier build that has one.</summary>
    public static ILookup<Routine, Routine> Of(List<Routine> earlier, List<Routine> later)
    {
        var earlierFamilies = Family.AllOf(earlier).ToDictionary(family => family.Name);
        var laterFamilies = Family.AllOf(later);
        var laterNames = laterFamilies.Select(family => family.Name).ToHashSet();

        var sameName = laterFamilies
            .Where(family => earlierFamilies.ContainsKey(family.Name))
            .Select(family => (Earlier: earlierFamilies[family.Name], Later: family));
        var gone = earlierFamilies.Values.Where(family => !laterNames.Contains(family.Name)).ToList();
        var added = laterFamilies.FindAll(family => !earlierFamilies.ContainsKey(family.Name));

        var families = sameName.Concat(Renamed(gone, added));
        var pairs = families.SelectMany(pair => PiecesOf(pair.Earlier, pair.Later));
        return pairs.ToLookup(pair => pair.Later, pair => pair.Earlier);
    }

    private static List<(Family Earlier, Family Later)> Renamed(List<Family> gone, List<Family> added)
    {
        var byFingerprint = gone.SelectMany(family => family.Fingerprints, (family, mark) => (family, mark))
            .ToLookup(entry => entry.mark, entry => entry.family);
        var byMethod = gone.ToLookup(family => family.Name.Method);
        var byMember = gone.ToLookup(family => (family.Name.Member, family.Name.Parameters));

        var candidates = new List<Candidate<Family>>();
        foreach (var later in added)
        {
            var sharingCode = later.Fingerprints.SelectMany(mark => byFingerprint[mark]);
            var sharingName = byMethod[later.Name.Method].Concat(byMember[(later.Name.Member, later.Name.Parameters)]);
            foreach (var earlier in sharingCode.Union(sharingName))
            {
                candidates.Add(new Candidate<Family>(earlier, later, Score(earlier, later)));
            }
        }

        return BestFirst(candidates.Where(candidate => candidate.Score >= LeastSimilarity));
    }

    /// <summary>
    /// How alike two methods are. A method that only has other parameters, or another assembly, qualifies.
    /// </summary>
    private static double Score(Family earlier, Family later)
    {
        // A method that keeps its own name is preferred to one with the same code, as when a type is renamed.
        const double ForSameMember = 0.25;

        var similarity = Fingerprint.Similarity(earlier.Fingerprints, later.Fingerprints);
        if (earlier.Name.Method == later.Name.Method)
        {
            return similarity + LeastSimilarity;
        }

        var hasNoStatements = earlier.Fingerprints.Count == 0 && later.Fingerprints.Count == 0;
        var keepsName = earlier.Name.Member == later.Name.Member;
        return keepsName ? Math.Max(similarity + ForSameMember, hasNoStatements ? LeastSimilarity : 0) : similarity;
    }

    /// <summary>Pairs the compiled methods of two versions of one source method.</summary>
    private static List<(Routine Earlier, Routine Later)> PiecesOf(Family earlier, Family later)
    {
        var laterByKey = later.Routines.ToDictionary(routine => routine.Map.Key);
        var pairs = new List<(Routine Earlier, Routine Later)>();

        // A profile lists a method once for all the builds that have it, under the first of them.
        foreach (
            var ofBuild in earlier.Routines.GroupBy(routine => routine.Assembly, ReferenceEqualityComparer.Instance)
        )
        {
            var identical = ofBuild.Where(routine => laterByKey.ContainsKey(routine.Map.Key)).ToList();
            var taken = identical.ConvertAll(routine => laterByKey[routine.Map.Key]);
            pairs.AddRange(identical.Zip(taken));

            var candidates =
                from old in ofBuild.Except(identical)
                from piece in later.Routines.Except(taken)
                select new Candidate<Routine>(old, piece, Score(old, piece));
            pairs.AddRange(BestFirst(candidates.Where(candidate => candidate.Score > 0)));
        }

        return pairs;
    }

    /// <summary>Pieces of one kind qualify even if they share nothing, and then pair in their order.</summary>
    private static double Score(Routine earlier, Routine later)
    {
        const double ForSameKind = 0.1;

        HashSet<Fingerprint> ofEarlier = [.. Fingerprint.AllOf(earlier)];
        HashSet<Fingerprint> ofLater = [.. Fingerprint.AllOf(later)];
        var isSameKind = earlier.Map.Kind == later.Map.Kind && (ofEarlier.Count == 0) == (ofLater.Count == 0);
        var hasSameHeading = HeadingOf(earlier) == HeadingOf(later);
        var forKind = isSameKind ? ForSameKind * (hasSameHeading ? 2 : 1) : 0;
        return Fingerprint.Similarity(ofEarlier, ofLater) + forKind;
    }

    /// <summary>
    /// A signature without its type, and without the digits by which a compiler numbers what it adds.
    /// </summary>
    private static string HeadingOf(Routine routine) =>
        string.Concat(routine.Map.Signature[routine.TypeName.Length..].Where(each => !char.IsAsciiDigit(each)));

    /// <summary>Takes the candidates from the best down, and passes over any with a method that is taken.</summary>
    private static List<(T Earlier, T Later)> BestFirst<T>(IEnumerable<Candidate<T>> candidates)
    {
        var taken = new HashSet<T>();
        var pairs = new List<(T Earlier, T Later)>();
        foreach (var (earlier, later, _) in candidates.OrderByDescending(candidate => candidate.Score))
        {
            if (!taken.Contains(earlier) && !taken.Contains(later))
            {
                taken.UnionWith([earlier, later]);
                pairs.Add((earlier, later));
            }
        }

        return pairs;
    }

    private sealed record Candidate<T>(T Earlier, T Later, double Score);
}

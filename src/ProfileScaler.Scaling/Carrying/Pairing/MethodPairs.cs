using ProfileScaler.Flow.Calls;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Finds the earlier versions of each method of a later build. A method is known by its name or, if it was renamed or
/// moved, as the most similar of those whose names are gone.
/// </summary>
internal static class MethodPairs
{
    /// <summary>
    /// Two methods with other names must share this much to be taken as one. One kind of mark gives 0.5.
    /// </summary>
    public const double LeastSimilarity = 0.55;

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
        return new PiecePairs(earlier, later).Find([.. families]);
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

        return Candidate<Family>.BestFirst(candidates.Where(candidate => candidate.Score >= LeastSimilarity));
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
}

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Something of an earlier build and something of a later one that may be the same, and how alike they are.
/// </summary>
internal sealed record Candidate<T>(T Earlier, T Later, double Score)
{
    /// <summary>Takes the candidates from the best down, and passes over any with a side that is taken.</summary>
    public static List<(T Earlier, T Later)> BestFirst(IEnumerable<Candidate<T>> candidates)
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
}

namespace ProfileScaler.Profiles.Windows;

/// <summary>A part of one process's life. Its clock is the sum of the process's counts, which only grows.</summary>
internal readonly record struct Stretch(string Process, long From, long To)
{
    /// <summary>The fewest stretches that cover the same executions, in order, and whether any execution was covered twice.</summary>
    public static (ImmutableArray<Stretch> Stretches, bool Overlap) Union(IEnumerable<Stretch> stretches)
    {
        var (union, overlap) = (new List<Stretch>(), false);
        foreach (
            var next in stretches
                .Where(stretch => stretch.From < stretch.To)
                .OrderBy(stretch => stretch.Process, StringComparer.Ordinal)
                .ThenBy(stretch => stretch.From)
        )
        {
            if (union is [.., var last] && last.Process == next.Process && next.From <= last.To)
            {
                overlap |= next.From < last.To;
                union[^1] = last with { To = Math.Max(last.To, next.To) };
            }
            else
            {
                union.Add(next);
            }
        }

        return ([.. union], overlap);
    }
}

namespace ProfileScaler.Profiles.Windows;

/// <summary>
/// A stretch is an interval in the life of one process. Time is measured by the sum of all the process's counts, which
/// never falls. A profile lists the stretches that it covers, so that a merge can tell if it counts any of them twice.
/// </summary>
/// <param name="Process">The id of the process.</param>
/// <param name="From">The sum of its counts when the interval began.</param>
/// <param name="To">The sum of its counts when the interval ended.</param>
internal readonly record struct Stretch(string Process, long From, long To)
{
    /// <summary>Joins the stretches of each process that touch or overlap, and drops those that are empty.</summary>
    public static StretchUnion Union(IEnumerable<Stretch> stretches)
    {
        var ordered = stretches
            .Where(stretch => stretch.From < stretch.To)
            .OrderBy(stretch => stretch.Process, StringComparer.Ordinal)
            .ThenBy(stretch => stretch.From);

        var union = new List<Stretch>();
        var overlap = false;
        foreach (var next in ordered)
        {
            if (union.Count == 0 || !union[^1].Reaches(next))
            {
                union.Add(next);
                continue;
            }

            // Consecutive windows touch, as one ends where the next begins, but they share no execution.
            var last = union[^1];
            if (next.From < last.To)
            {
                overlap = true;
            }

            union[^1] = last with { To = Math.Max(last.To, next.To) };
        }

        return new StretchUnion([.. union], overlap);
    }

    private bool Reaches(Stretch later) => Process == later.Process && later.From <= To;
}

/// <summary>The result of joining stretches.</summary>
/// <param name="Stretches">The fewest stretches that cover the same executions, by process and then by time.</param>
/// <param name="Overlap">Whether any execution was in more than one of the stretches that were joined.</param>
internal readonly record struct StretchUnion(ImmutableArray<Stretch> Stretches, bool Overlap);

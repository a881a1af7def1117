using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.ByDemand;

/// <summary>Turns what a recorder wrote of its followed demands into the terms of a profile.</summary>
internal static class ProcessReach
{
    /// <summary>One module's reach, or null if the process did not follow its demands.</summary>
    /// <exception cref="InvalidDataException">The reach does not fit the module.</exception>
    public static ReachCounts? Of(ProcessSnapshot snapshot, ModuleSnapshot module)
    {
        var followed = snapshot.Reach;
        if (followed is null)
        {
            return null;
        }

        // A module that has not run has no entry.
        var inModule = followed.Modules.Find(other => other.MapId == module.MapId);
        var entered = inModule?.Reach ?? new long[module.Counts.Length];
        var period = followed.Period;
        var isPossible = period is >= 1 and <= int.MaxValue && entered.All(reach => reach <= followed.Demands);
        if (entered.Length != module.Counts.Length || !isPossible)
        {
            throw new InvalidDataException("it is damaged (its reach does not fit its counts)");
        }

        var weighted = new ReachCounts(
            Array.ConvertAll(entered, reach => Times(reach, period)),
            Times(followed.Demands, period),
            Times(inModule?.Executions ?? 0, period),
            period
        );

        // In a sample, a segment that no followed demand entered may have been entered by any of the others.
        return period == 1 ? weighted.WithOutsideWork(module.Counts) : weighted;
    }

    /// <exception cref="InvalidDataException">A demand's segments do not fit the modules.</exception>
    public static List<KeptDemand> KeptIn(ProcessSnapshot snapshot)
    {
        var segmentsByMap = new Dictionary<string, int>();
        foreach (var module in snapshot.Modules)
        {
            segmentsByMap.TryAdd(module.MapId, module.Counts.Length);
        }

        var kept = new List<KeptDemand>();
        foreach (var demand in snapshot.Reach?.Kept ?? [])
        {
            RequireFit(demand.Sets, segmentsByMap);
            kept.Add(
                new KeptDemand(demand.Ordinal, [.. demand.Sets])
                {
                    Process = snapshot.ProcessId,
                    TraceId = demand.TraceId,
                    Sequence = demand.Sequence,
                }
            );
        }

        return kept;
    }

    /// <exception cref="InvalidDataException">A set is of an unknown build, or does not fit its build.</exception>
    public static void RequireFit(IEnumerable<SegmentSet> sets, IReadOnlyDictionary<string, int> segmentsByMap)
    {
        if (!sets.All(set => segmentsByMap.TryGetValue(set.MapId, out var segments) && set.FitsIn(segments)))
        {
            throw new InvalidDataException("it is damaged (a demand's segments do not fit its program map)");
        }
    }

    private static long Times(long amount, long period) => long.CreateSaturating((Int128)amount * period);
}

using ProfileScaler.Flow;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Worst;

/// <summary>Lists the loops, recursions and calls of a program that have no known limit.</summary>
internal static class MissingLimits
{
    /// <summary>
    /// Each missing limit once, greatest effect first. A limit's effect is the weight of the code that it repeats.
    /// </summary>
    /// <param name="test">The recorded profile.</param>
    /// <param name="program">Its program.</param>
    /// <param name="flows">Every flow through that program.</param>
    /// <param name="weights">What one execution of each segment counts for, by the profile's rows.</param>
    public static ImmutableArray<MissingLimit> Of(
        SegmentTable test,
        ProgramModel program,
        ProgramNetwork flows,
        double[] weights
    )
    {
        var effects = flows.Effects(weights);
        var unknown = program.Book.Bounds.Where(bound => bound.Value is null);
        var needed = unknown.Where(bound => MayMatter(bound, effects)).DistinctBy(bound => (bound.Kind, bound.Key));
        var limits = needed.Select(bound => new MissingLimit(
            bound.Kind,
            bound.Key,
            test.Rows[bound.Row].Segment,
            bound.Why,
            bound.ObservedMean,
            effects.GetValueOrDefault(bound)
        ));
        return [.. limits.OrderByDescending(limit => limit.Effect)];
    }

    /// <summary>The assemblies in which some of the missing limits are on methods that code outside can find.</summary>
    public static IEnumerable<string> AssembliesOpenToOutside(
        ImmutableArray<MissingLimit> missing,
        ProgramModel program
    )
    {
        var keys = missing.Where(limit => limit.Kind == LimitKind.Calls).Select(limit => limit.Key).ToHashSet();
        var methods = program.FoundFromOutside.Where(routine => keys.Contains(routine.Key));
        return methods.Select(routine => routine.Assembly.Name).Distinct();
    }

    /// <summary>
    /// A limit that repeats only code of no weight, such as what the compiler added, changes no bound. One whose
    /// effect was not measured, because it is not in the network of flows, is kept to be safe.
    /// </summary>
    private static bool MayMatter(Bound bound, Dictionary<Bound, double> effects) =>
        !effects.ContainsKey(bound) || effects[bound] != 0;
}

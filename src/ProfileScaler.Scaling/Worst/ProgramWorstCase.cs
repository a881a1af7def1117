using ProfileScaler.Flow;
using ProfileScaler.Flow.Limits;
using ProfileScaler.Flow.Rates;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Worst;

/// <summary>
/// Finds the sum bound and the path bound of a recorded program, whose flow graph gives the maximum rates and the
/// paths. <see cref="WorstCaseAnalysis"/> defines the two bounds.
/// </summary>
/// <remarks>
/// The worst path is the longest one when each execution of a segment counts for that segment's weight. It is sought
/// among all paths of the graph, whether or not any input takes them, which can only raise the bound.
/// Bishop (2002), section 3.4.
/// </remarks>
internal static class ProgramWorstCase
{
    public static WorstCase Of(SegmentTable test, TestEvidence evidence, ProgramModel program, FlowOptions options)
    {
        var maxRates = program.MaximumRates.Select(NullIfUnbounded).ToArray();
        var segments = WeightedSegments.Of(test, evidence, maxRates);
        var capped = program.MaximumCalls.Capped;
        var flows = new ProgramNetwork(program, capped.Keys, followsThrows: false);
        var worstPath = FindWorstPath(flows.Network, segments);

        // A cap runs its method on every path, even on those that never call it. Where the callers prove a limit too,
        // the path that follows them is a bound as well, so that a stated limit never loosens a proved one.
        var onlyCapped = capped.Keys.Where(routine => double.IsInfinity(capped[routine])).ToList();
        if (onlyCapped.Count < capped.Count)
        {
            var byCallers = FindWorstPath(
                new ProgramNetwork(program, onlyCapped, followsThrows: false).Network,
                segments
            );
            worstPath = byCallers.Weight < worstPath.Weight ? byCallers : worstPath;
        }

        ImmutableArray<MissingLimit> missing = [];
        if (segments.HasUnboundedTerm)
        {
            double[] weights = [.. segments.Rows.Select(row => row.Weight)];
            missing = MissingLimits.Of(test, program, flows, weights);
        }

        // A recursion that is too deep to unroll leaves paths out of the network, so its longest path is then no
        // upper bound. The sum bound holds for every path, and stands in for it.
        var partialSumBound = segments.PartialSum();
        var partialPathBound = flows.CoversKnownLimits ? Math.Min(partialSumBound, worstPath.Weight) : partialSumBound;

        var sumBound = segments.BoundOrWithheld(partialSumBound, missing);
        var pathBound = segments.BoundOrWithheld(partialPathBound, missing);
        return new WorstCase(test, sumBound, pathBound)
        {
            PartialSumBound = partialSumBound,
            PartialPathBound = partialPathBound,
            Unbounded = missing,
            AssumesMeans = program.Book.AssumesMeans && program.Book.Bounds.Exists(IsTakenAtMean),
            Segments = [.. WithPathRates(segments, worstPath)],
            Assumptions = [.. FlowNotes.Assumptions(program)],
            Warnings = [.. Warnings(test, program, flows)],
            StatedLimits = [.. FlowNotes.StatedLimits(program)],
            Template = () => LimitsTemplate.Of(options.Limits, missing, program, segments.Rows),
        };
    }

    private static bool IsTakenAtMean(Bound bound) => bound.Origin is BoundOrigin.Observed or BoundOrigin.Unknown;

    private static double? NullIfUnbounded(double rate) => double.IsFinite(rate) ? rate : null;

    /// <summary>Finds the longest path, counting only the segments that have a maximum rate.</summary>
    private static WorstPath FindWorstPath(RateNetwork network, WeightedSegments segments)
    {
        double[] boundedWeights = [.. segments.Rows.Select(row => row.MaxRate is null ? 0 : row.Weight)];
        var longestFromNode = network.Longest(boundedWeights);
        var choices = network.Choose(longestFromNode);
        return new WorstPath(longestFromNode[network.Root], network.Rates(choices));
    }

    private static IEnumerable<BoundedSegment> WithPathRates(WeightedSegments segments, WorstPath path)
    {
        foreach (var (index, row) in segments.Rows.Index())
        {
            // An unbounded segment was not counted in the path's weight, so it is not shown as part of the path.
            var pathRate = row.MaxRate is null ? 0 : path.Rates[index];
            yield return row with
            {
                PathRate = pathRate,
            };
        }
    }

    private static List<string> Warnings(SegmentTable test, ProgramModel program, ProgramNetwork flows)
    {
        var warnings = FlowNotes.Warnings(test, program).ToList();
        if (!flows.CoversKnownLimits)
        {
            warnings.Add("A recursion is too deep to follow path by path, so the path bound is the sum bound.");
        }

        return warnings;
    }

    /// <summary>The path through one demand that gives the largest scale factor.</summary>
    /// <param name="Weight">The sum of the weights of all executions on it.</param>
    /// <param name="Rates">How often it runs each segment, by the profile's rows.</param>
    private sealed record WorstPath(double Weight, double[] Rates);
}

using ProfileScaler.Flow;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Worst;

/// <summary>
/// Finds the sum bound of a table, whose <c>max_rate</c> column gives the maximum rates. A table has no flow graph, and
/// so no path bound. <see cref="WorstCaseAnalysis"/> defines the two bounds.
/// </summary>
internal static class TableWorstCase
{
    /// <summary>The share by which rounding may put a rate above its maximum without that being an error.</summary>
    private const double RoundingTolerance = 1e-9;

    public static WorstCase Of(SegmentTable test, TestEvidence evidence, FlowOptions options)
    {
        if (options.Limits is not null || options.AssumedLoopBound is not null || options.AssumeObservedMeans)
        {
            throw new BadInputException(
                $"{test.Name} is a table, which has no loops to limit. Give it a 'max_rate' column instead."
            );
        }

        RequireRatesWithinMaxima(test);

        double?[] maxRates = [.. test.Rows.Select(row => row.MaxRate)];
        var segments = WeightedSegments.Of(test, evidence, maxRates);
        var missing = MissingMaxRates(segments);
        var partialSumBound = segments.PartialSum();

        var sumBound = segments.BoundOrWithheld(partialSumBound, missing);
        var pathBound = Figure.Withheld("A table has no flow graph, so it has no paths.");
        return new WorstCase(test, sumBound, pathBound)
        {
            PartialSumBound = partialSumBound,
            Unbounded = missing,
            Segments = [.. segments.Rows],
            Assumptions = ["The table's max_rate column is taken as stated."],
        };
    }

    /// <summary>A maximum that the tests themselves exceed is wrong, and would make the bound too low.</summary>
    private static void RequireRatesWithinMaxima(SegmentTable test)
    {
        foreach (var row in test.Rows)
        {
            var rate = test.RateOf(row, DemandsOption.Test);
            if (row.MaxRate is not null && rate > row.MaxRate * (1 + RoundingTolerance))
            {
                throw new BadInputException(
                    $"In {test.Name}, the segment '{row.Segment.Id}' "
                        + FormattableString.Invariant($"has the rate {rate}, above its max_rate of {row.MaxRate}. ")
                        + "Correct one of them."
                );
            }
        }
    }

    /// <summary>The rows that need a maximum rate and have none, greatest weight first.</summary>
    private static ImmutableArray<MissingLimit> MissingMaxRates(WeightedSegments segments)
    {
        var unbounded = segments.Rows.Where(row => row.Contribution is null);
        return [.. unbounded.OrderByDescending(row => row.Weight).Select(AsMissingLimit)];
    }

    private static MissingLimit AsMissingLimit(BoundedSegment row) =>
        new(
            LimitKind.Calls,
            Key: row.Segment.Id,
            row.Segment,
            Why: "It has no max_rate.",
            ObservedMean: row.TestRate,
            Effect: row.Weight
        );
}

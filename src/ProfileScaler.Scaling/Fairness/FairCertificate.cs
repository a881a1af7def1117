using ProfileScaler.Flow.Rates;
using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Fairness;

/// <summary>
/// Measures how fair a test profile is, however it was found: the largest scale factor S that any flow through the
/// network gives against it. A fair profile scores 1.
/// </summary>
/// <remarks>
/// This is the path bound of Bishop (2002), section 3.4: the longest path when each execution of segment j counts for
/// (L(j)/L)/q(j). Any flow is a mix of paths, so none gives more. L is the length of only the code that a demand can
/// reach, since dead code would add to L and make the profile look fairer than it is.
/// </remarks>
internal static class FairCertificate
{
    /// <param name="network">Every flow through the program.</param>
    /// <param name="lengths">L(j), the length of each segment.</param>
    /// <param name="deployedLengths">What each adds to L. The versions of one method share one length.</param>
    /// <param name="testRates">q(j), each segment's executions per demand in the profile to be measured.</param>
    public static Figure Of(RateNetwork network, double[] lengths, double[] deployedLengths, double[] testRates)
    {
        var code = ReachableCode(network, lengths);
        if (code.Count == 0)
        {
            return Figure.Withheld("A demand can reach no code.");
        }

        // S divides by the test rate, so it is unbounded if use can reach code that the profile never runs.
        var neverRun = code.Count(segment => testRates[segment] == 0);
        if (neverRun > 0)
        {
            return Figure.Withheld(
                $"This profile gives no rate to {Wording.Count(neverRun, "segment")} that a demand can reach: "
                    + "the dominance rule passes over code that several branches share."
            );
        }

        var totalLength = code.Sum(segment => deployedLengths[segment]);
        var weights = new double[lengths.Length];
        foreach (var segment in code)
        {
            weights[segment] = lengths[segment] / totalLength / testRates[segment];
        }

        var longestFromNode = network.Longest(weights);
        return Figure.Of(longestFromNode[network.Root]);
    }

    /// <summary>The indices of the segments that have a length and that some path runs.</summary>
    private static List<int> ReachableCode(RateNetwork network, double[] lengths)
    {
        var mostRuns = network.MostRunsByOneChain();
        var segments = Enumerable.Range(0, lengths.Length);
        return [.. segments.Where(segment => lengths[segment] > 0 && mostRuns[segment] > 0)];
    }
}

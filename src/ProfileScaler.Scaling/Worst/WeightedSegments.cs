using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Worst;

/// <summary>
/// The terms of the sum bound, Σ w(j) · qmax(j). The weight w(j) = (L(j)/L)/q(j) is what one execution of segment j
/// per field demand adds to the scale factor, and qmax(j) is the most that it can run. Bishop (2002), eq. 11.
/// </summary>
/// <param name="Rows">Each segment's weight and maximum rate, in the test profile's order.</param>
internal sealed record WeightedSegments(List<BoundedSegment> Rows)
{
    /// <summary>Whether some segment has a weight and no known maximum rate, which leaves S unbounded.</summary>
    public bool HasUnboundedTerm => Rows.Exists(row => row.Contribution is null);

    /// <param name="test">The test profile.</param>
    /// <param name="evidence">Its test rates, with any module tests added.</param>
    /// <param name="maxRates">qmax(j) for each of its rows, or null where none is known.</param>
    public static WeightedSegments Of(SegmentTable test, TestEvidence evidence, double?[] maxRates)
    {
        var totalLength = test.Rows.Sum(row => row.DeployedLength);
        var rows = new List<BoundedSegment>();
        foreach (var (row, maxRate) in test.Rows.Zip(maxRates))
        {
            var segment = row.Segment;
            var testRate = evidence.Rate(segment.Id);

            // A segment whose maximum is unknown (null) may run, so it has a weight.
            var canRun = maxRate != 0;
            var weight = 0.0;
            if (segment.Length > 0 && canRun)
            {
                var lengthShare = segment.Length / totalLength;
                weight = lengthShare / evidence.EffectiveRate(segment.Id);
            }

            rows.Add(new BoundedSegment(segment, testRate, maxRate, weight, PathRate: 0));
        }

        return new WeightedSegments(rows);
    }

    /// <summary>The sum of the terms that are bounded. It bounds S only if all of them are.</summary>
    public double PartialSum() => Rows.Sum(row => row.Contribution ?? 0);

    /// <summary>Gives a bound over the bounded terms as a bound on S, or withholds it if any term is not.</summary>
    /// <param name="partialBound">The bound over the terms that are bounded.</param>
    /// <param name="missing">The limits that are not known, which are the reason for withholding it.</param>
    public Figure BoundOrWithheld(double partialBound, ImmutableArray<MissingLimit> missing)
    {
        if (!HasUnboundedTerm)
        {
            return Figure.Of(partialBound);
        }

        // With no limit missing, a maximum rate can be unknown only because a product of limits overflowed.
        if (missing.IsEmpty)
        {
            return Figure.Withheld("The limits multiply to more than can be computed.");
        }

        return Figure.Withheld($"No limit is known for {Wording.Count(missing.Length, "place")} where code repeats.");
    }
}

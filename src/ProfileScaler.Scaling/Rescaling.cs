using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Scaling;

/// <summary>Rescales a reliability bound from the way a program was tested to the way it is used.</summary>
/// <remarks>
/// <para>
/// Segment j runs q(j) times per demand in test and q'(j) times in the field, so a fault in it fails q'(j)/q(j) times
/// as often in the field. A fault lies in j with probability L(j)/L, which is j's share of the code's length. The scale
/// factor is the mean of the ratio: S = Σ (L(j)/L) · q'(j)/q(j). Bishop (2002), eq. 8. It is a mean over where the
/// faults may lie, and not a confidence bound; docs/theory.md lists its assumptions.
/// </para>
/// <para>
/// Where the profiles cover different code, S errs high. Code that the test profile lacks counts as never tested, and
/// code that the field profile did not measure is left out of L, where it would lower S.
/// </para>
/// </remarks>
public static class Rescaling
{
    /// <summary>Computes the scale factor S, and the bounds that follow.</summary>
    /// <exception cref="BadInputException">
    /// The profiles are unrelated or empty, or a formula needs a number of demands that is unknown.
    /// </exception>
    public static Comparison Compare(SegmentTable test, SegmentTable field, ComparisonOptions? options = null)
    {
        options ??= new ComparisonOptions();
        test.RequireSomeCodeRan();
        field.RequireSomeCodeRan();

        // The tests may have run another build, so their counts are restated on the field build's segments.
        var alignedTest = Alignment.Of(test, field);
        var alignedModules = options.Modules.Select(module => Alignment.Of(module, field).Table);
        var evidence = new TestEvidence(alignedTest.Table, alignedModules);
        var scope = ComparisonScope.Of(alignedTest.Table, field, evidence);
        RequireTestedCodeInScope(test, field, scope, evidence);

        var totalLength = scope.Rows.Sum(row => row.DeployedLength);
        var segments = scope.Rows.Select(row => CompareSegment(row, field, evidence, totalLength)).ToImmutableArray();
        var scaleFactor = segments.Sum(segment => segment.Contribution);
        RequireFinite(scaleFactor, totalLength);

        var confidenceBounds = new SegmentClassBounds(test, evidence, segments);
        var comparison = new Comparison(test, field, options)
        {
            ScaleFactor = scaleFactor,
            ConfidenceBound = confidenceBounds.BinFilling(options.Confidence),
            ExactConfidenceBound = confidenceBounds.Exact(options.Confidence),
            Segments = segments,
            Length = totalLength,
            ExecutedShare = ExecutedLength(scope.Rows, segments) / totalLength,
            Matching = alignedTest.Shares,
            Warnings = [.. scope.Warnings],
        };
        if (options.Faults is null)
        {
            return comparison;
        }

        return WithGrowthBounds(comparison, options.Faults.Value);
    }

    /// <summary>
    /// Tests that ran only code outside the scope are as good as empty. With a small T, they would give a small S.
    /// </summary>
    private static void RequireTestedCodeInScope(
        SegmentTable test,
        SegmentTable field,
        ComparisonScope scope,
        TestEvidence evidence
    )
    {
        var ranInScope = scope.Rows.Exists(row => row.Segment.Length > 0 && evidence.RanInProgram(row.Segment.Id));
        if (!ranInScope && !test.MayBeEmpty)
        {
            throw new BadInputException(
                $"None of the code of {field.Name} ran in {test.Name}, so there is nothing to analyse. "
                    + "Record the tests again, on that code."
            );
        }
    }

    /// <summary>Finds one segment's rates, and its term of S: (L(j)/L) · q'(j)/q(j).</summary>
    private static ComparedSegment CompareSegment(
        SegmentRow fieldRow,
        SegmentTable field,
        TestEvidence evidence,
        double totalLength
    )
    {
        var segment = fieldRow.Segment;
        var fieldRate = field.RateOf(fieldRow, DemandsOption.Field);

        // A term that is 0 in any case is not computed, since its effective test rate could need a T that is unknown.
        var contribution = 0.0;
        if (segment.Length > 0 && fieldRate > 0)
        {
            var lengthShare = segment.Length / totalLength;
            contribution = lengthShare * fieldRate / evidence.EffectiveRate(segment.Id);
        }

        return new ComparedSegment(segment, evidence.Rate(segment.Id), fieldRate, contribution);
    }

    /// <summary>The part of L that ran in test or in the field. The two lists are in the same order.</summary>
    private static double ExecutedLength(List<SegmentRow> rows, ImmutableArray<ComparedSegment> segments)
    {
        var length = 0.0;
        foreach (var (row, segment) in rows.Zip(segments))
        {
            if (segment.TestRate > 0 || segment.FieldRate > 0)
            {
                length += row.DeployedLength;
            }
        }

        return length;
    }

    /// <summary>
    /// Adds the bounds for N faults and T tests: N/(eT) under test, and S · N/(eT) in the field.
    /// Bishop (2002), eqs. 4 and 7.
    /// </summary>
    private static Comparison WithGrowthBounds(Comparison comparison, double faults)
    {
        var tests = comparison.Test.RequireDemands("for the bound N/(eT)", DemandsOption.Test);
        return comparison with
        {
            TestBound = Figure.Of(GrowthBound.FailureProbability(faults, tests)),
            RescaledBound = Figure.Of(GrowthBound.FailureProbability(faults, tests, comparison.ScaleFactor)),
        };
    }

    private static void RequireFinite(double scaleFactor, double totalLength)
    {
        // L is checked too, because an L that overflowed would make every term 0, and S would look perfect.
        if (!double.IsFinite(scaleFactor) || !double.IsFinite(totalLength))
        {
            throw new BadInputException(
                "The scale factor is too large to compute. Check the tables' rates and lengths for a wrong exponent."
            );
        }
    }
}

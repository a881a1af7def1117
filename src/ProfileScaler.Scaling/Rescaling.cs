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
/// faults may lie, and not a confidence bound; docs/explanation/theory.md lists its assumptions.
/// </para>
/// <para>
/// That takes each execution as a fresh trial. If instead each demand that enters j is one trial, the same argument
/// holds with p(j), the share of the demands that do: Sr = Σ (L(j)/L) · p′(j)/p(j). This is the project's own.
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
    public static Comparison Compare(SegmentTable test, SegmentTable field, ComparisonOptions? options = null) =>
        Compare(new ProfilePair(test, field), options ?? new ComparisonOptions());

    internal static Comparison Compare(ProfilePair profiles, ComparisonOptions options)
    {
        var (test, field) = (profiles.Test, profiles.Field);
        test.RequireSomeCodeRan();
        field.RequireSomeCodeRan();

        // The tests may have run another build, so their counts are restated on the field build's segments.
        var alignedTest = profiles.AlignedTest;
        var alignedModules = options.Modules.Select(module => Alignment.Of(module, field).Table).ToList();
        var evidence = new TestEvidence(alignedTest.Table, alignedModules);
        var reach = ReachEvidence.Of(alignedTest.Table, alignedModules);
        var scope = ComparisonScope.Of(alignedTest.Table, field, evidence);
        RequireTestedCodeInScope(test, field, scope, evidence);

        var totalLength = scope.Rows.Sum(row => row.DeployedLength);
        HashSet<string> startUp = reach is null ? [] : [.. profiles.StartUpIds, .. profiles.FirstUseIds];
        var segments = scope
            .Rows.Select(row => CompareSegment(row, field, evidence, reach, totalLength))
            .Select(row => row.TestRate > 0 && startUp.Contains(row.Segment.Id) ? row with { IsStartUp = true } : row)
            .ToImmutableArray();
        var scaleFactor = segments.Sum(segment => segment.Contribution);
        RequireFinite(scaleFactor, totalLength);

        var byReach = reach is null
            ? ReachEvidence.Missing(test)
            : Figure.Of(segments.Sum(segment => segment.ReachContribution!.Value));
        var comparison = new Comparison(profiles, options)
        {
            ScaleFactor = scaleFactor,
            ReachScaleFactor = byReach,
            Untested = UntestedDemands.Of(field, segments, options.Confidence),
            Segments = segments,
            Length = totalLength,
            ExecutedShare = ExecutedLength(scope.Rows, segments) / totalLength,
            Matching = alignedTest.Shares,
            Warnings = [.. scope.Warnings, .. ReachWarnings.Of(test, field, segments)],
        };
        return WithGrowthBounds(new SegmentClassBounds(comparison, evidence, reach).AddAll());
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

    /// <summary>Finds one segment's rates, and its terms of S and of Sr.</summary>
    private static ComparedSegment CompareSegment(
        SegmentRow fieldRow,
        SegmentTable field,
        TestEvidence evidence,
        ReachEvidence? reach,
        double totalLength
    )
    {
        var segment = fieldRow.Segment;
        var fieldRate = field.RateOf(fieldRow, DemandsOption.Field);
        var fieldReachShare = field.ReachShareOf(fieldRow, DemandsOption.Field);

        // A term that is 0 in any case is not computed, since its effective test rate could need a T that is unknown.
        var contribution = 0.0;
        var reachContribution = 0.0;
        if (segment.Length > 0 && fieldRate > 0)
        {
            var lengthShare = segment.Length / totalLength;
            contribution = lengthShare * fieldRate / evidence.EffectiveRate(segment.Id);
            reachContribution = reach is null ? 0 : lengthShare * fieldReachShare / reach.EffectiveShare(segment.Id);
        }

        return new ComparedSegment(segment, evidence.Rate(segment.Id), fieldRate, contribution)
        {
            TestReach = reach?.Reach(segment.Id),
            FieldReachShare = fieldReachShare,
            ReachContribution = reach is null ? null : reachContribution,
        };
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
    private static Comparison WithGrowthBounds(Comparison comparison)
    {
        var byReach = comparison.ReachScaleFactor;
        if (comparison.Options.Faults is not double faults)
        {
            return byReach.Value is null ? comparison with { ReachRescaledBound = byReach } : comparison;
        }

        var tests = comparison.Test.RequireDemands("for the bound N/(eT)", DemandsOption.Test);
        Figure Scaled(double scaleFactor) => Figure.Of(GrowthBound.FailureProbability(faults, tests, scaleFactor));
        return comparison with
        {
            TestBound = Scaled(1),
            RescaledBound = Scaled(comparison.ScaleFactor),
            ReachRescaledBound = byReach.Value is null ? byReach : Scaled(byReach.Value.Value),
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

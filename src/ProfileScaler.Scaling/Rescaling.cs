using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Matching;
using ProfileScaler.Reliability;
using ProfileScaler.Scaling.Comparing;

namespace ProfileScaler.Scaling;

/// <summary>Rescales a reliability bound from the way a program was tested to the way it is used.</summary>
public static class Rescaling
{
    /// <summary>Computes S = Σ (L(j)/L) · q'(j)/q(j), Bishop (2002), eq. 8, and the bounds that follow.</summary>
    /// <exception cref="BadInputException">The profiles are unrelated or empty, or a formula needs a T that is unknown.</exception>
    public static Comparison Compare(SegmentTable test, SegmentTable field, ComparisonOptions? options = null)
    {
        options ??= new ComparisonOptions();
        field.RequireSomeCodeRan();
        var aligned = Alignment.Of(test, field);
        var evidence = new TestEvidence(
            aligned.Table,
            options.Modules.Select(module => Alignment.Of(module, field).Table)
        );
        var scope = ComparisonScope.Of(aligned.Table, field, evidence);
        var length = scope.Rows.Sum(row => row.DeployedLength);
        ImmutableArray<ComparedSegment> segments =
        [
            .. scope.Rows.Select(row =>
            {
                var (segment, fieldRate) = (row.Segment, field.RateOf(row, "--field-demands"));
                var contribution =
                    segment.Length > 0 && fieldRate > 0
                        ? segment.Length / length * fieldRate / evidence.EffectiveRate(segment.Id)
                        : 0;
                return new ComparedSegment(segment, evidence.Rate(segment.Id), fieldRate, contribution);
            }),
        ];

        var comparison = new Comparison(test, field, options)
        {
            ScaleFactor = RequireFinite(segments.Sum(segment => segment.Contribution), length),
            ConfidenceBound = ConfidenceBound(test, evidence, segments, classes =>
                ClassBounds.BinFilling(classes, options.Confidence)
            ),
            ExactConfidenceBound = ConfidenceBound(test, evidence, segments, classes =>
                ClassBounds.Exact(classes, options.Confidence)
            ),
            Segments = segments,
            Length = length,
            ExecutedShare =
                scope
                    .Rows.Zip(segments)
                    .Where(pair => pair.Second.TestRate > 0 || pair.Second.FieldRate > 0)
                    .Sum(pair => pair.First.DeployedLength) / length,
            Matching = aligned.Shares,
            Warnings = [.. scope.Warnings],
        };
        return options.Faults is { } faults
            ? WithGrowthBounds(comparison, faults, test.RequireDemands("for the bound N/(eT)", "--test-demands"))
            : comparison;
    }

    private static Comparison WithGrowthBounds(Comparison comparison, double faults, long tests) =>
        comparison with
        {
            TestBound = Figure.Of(GrowthBound.FailureProbability(faults, tests)),
            RescaledBound = Figure.Of(GrowthBound.FailureProbability(faults, tests, comparison.ScaleFactor)),
        };

    /// <summary>
    /// Segments as classes: Bishop and Povyakalo (2017), eq. 39. Module tests are left out,
    /// since the bound needs each execution to be drawn from the program's own demands.
    /// </summary>
    private static Figure ConfidenceBound(
        SegmentTable test,
        TestEvidence evidence,
        ImmutableArray<ComparedSegment> segments,
        Func<IEnumerable<DemandClass>, double> bound
    )
    {
        if (test.Failures > 0)
        {
            return Figure.Withheld(
                $"The confidence bound holds for failure-free tests only, and {test.Name} records {Wording.Count(test.Failures, "failure")}."
            );
        }

        var code = segments
            .Where(row => row.Segment.Length > 0)
            .Select(row => (Tests: evidence.Executions(row.Segment.Id), row.FieldRate))
            .ToList();
        return code.Exists(row => row.Tests is null)
            ? Figure.Withheld(
                $"The confidence bound needs the number of tests behind {test.Name}: give --test-demands N."
            )
            : Figure.Of(bound(code.Select(row => new DemandClass(row.Tests!.Value, row.FieldRate))));
    }

    private static double RequireFinite(double scaleFactor, double length) =>
        double.IsFinite(scaleFactor) && double.IsFinite(length)
            ? scaleFactor
            : throw new BadInputException(
                "The scale factor is too large to compute. Check the tables' rates and lengths for a wrong exponent."
            );
}

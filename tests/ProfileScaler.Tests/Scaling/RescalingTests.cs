using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Reliability;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Scaling;

public sealed class RescalingTests
{
    /// <summary>A root and two branches of ten lines each: test rates, field rates, T, module executions and S. After Bishop (2002).</summary>
    public static TheoryData<double[], double[], long?, double[]?, double> Examples =>
        new()
        {
            { [1, 0.5, 0.5], [1, 0.99, 0.01], null, null, 1 },
            { [1, 0.99, 0.01], [1, 0.5, 0.5], null, null, 17.168350 },
            { [1, 0.3, 0.7], [1, 0, 1], null, null, 0.809524 },
            { [1, 0.99, 0.01], [1, 0.5, 0.5], 1000, [0, 0, 490], 0.835017 },
            { [1, 1, 0], [1, 0.5, 0.5], 1000, null, 453.546971 },
        };

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_scale_factor_has_the_worked_values(
        double[] test,
        double[] field,
        long? tests,
        double[]? module,
        double scaleFactor
    )
    {
        var comparison = Rescaling.Compare(
            Rates(test, tests),
            Rates(field),
            new() { Modules = module is null ? [] : [Counts(module)] }
        );
        Assert.Equal(scaleFactor, comparison.ScaleFactor, 5e-7);
    }

    [Fact]
    public void Each_segment_contributes_by_its_length_and_code_that_never_ran_is_in_L()
    {
        static SegmentTable Sized(params double[] rates) =>
            new(
                "t",
                [.. rates.Zip([1.0, 3, 4, 0], (rate, length) => new SegmentRow(new($"s{length}", length), null, rate))],
                null
            );

        var comparison = Rescaling.Compare(Sized(1, 2, 0, 0), Sized(1, 8, 0, 5));

        Assert.Equal([1 / 8.0, 3 / 8.0 * 4, 0, 0], comparison.Segments.Select(row => row.Contribution));
        Assert.Equal((8, 0.5), (comparison.Length, comparison.ExecutedShare));
        Assert.DoesNotContain(comparison.Segments, row => row.NeverTested);
    }

    [Fact]
    public void Module_tests_add_up_and_count_for_S_but_not_for_the_confidence_bound()
    {
        var comparison = Rescaling.Compare(
            Rates([1, 1, 0], 1000),
            Rates([1, 0.5, 0.5]),
            new() { Modules = [Counts([0, 0, 100]), Counts([0, 0, 400])] }
        );

        Assert.Equal((1 + 0.5 + 1) / 3, comparison.ScaleFactor, 1e-12);
        Assert.False(comparison.Segments[2].NeverTested);
        Assert.Equal(0.5 + (Math.Log(20) / 1000), comparison.ConfidenceBound.Value!.Value, 1e-12);
    }

    [Theory]
    [InlineData(10, 3.678794e-3, 6.315883e-2)]
    [InlineData(1000, 0.3678794, 1)]
    [InlineData(3000, 1, 1)]
    public void The_growth_bound_is_rescaled_by_S_and_is_at_most_one(double faults, double underTest, double inField)
    {
        var comparison = Rescaling.Compare(
            Rates([1, 0.99, 0.01], 1000),
            Rates([1, 0.5, 0.5]),
            new() { Faults = faults }
        );
        Assert.Equal(underTest, comparison.TestBound.Value!.Value, underTest * 1e-6);
        Assert.Equal(inField, comparison.RescaledBound.Value!.Value, inField * 1e-6);
    }

    [Theory]
    [MemberData(nameof(ClassBoundsTests.Examples), MemberType = typeof(ClassBoundsTests))]
    public void The_confidence_bound_takes_segments_as_classes(
        double[] executions,
        double[] fieldRates,
        double bound,
        double tolerance
    ) =>
        Assert.Equal(
            bound,
            Rescaling.Compare(Counts(executions, 3000), Rates(fieldRates)).ConfidenceBound.Value!.Value,
            tolerance
        );

    [Fact]
    public void The_confidence_bound_takes_rates_above_one_and_leaves_out_segments_of_no_length()
    {
        static SegmentTable WithPlumbing(SegmentTable table, double rate) =>
            table with
            {
                Rows = table.Rows.Add(new SegmentRow(new("plumbing", 0), null, rate)),
            };

        var comparison = Rescaling.Compare(
            WithPlumbing(Rates([1, 2], 1000), 0),
            WithPlumbing(Rates([1, 20]), 1),
            new() { Confidence = 0.99 }
        );

        Assert.Equal(20 * Math.Log(100) / 2000, comparison.ConfidenceBound.Value!.Value, 1e-12);
    }

    [Fact]
    public void A_failed_test_withholds_the_confidence_bound_but_not_the_growth_bound()
    {
        var profile = Of(1000, Build("Shop", ("Pay", 1000)));

        var comparison = Rescaling.Compare(
            (profile with { Failures = 2 }).Table(),
            profile.Table(),
            new() { Faults = 1 }
        );

        Assert.Null(comparison.ConfidenceBound.Value);
        Assert.Contains("2 failures", comparison.ConfidenceBound.Reason);
        Assert.Equal(3.678794e-4, comparison.RescaledBound.Value!.Value, 1e-10);
    }

    [Fact]
    public void Without_T_the_confidence_bound_says_what_it_lacks()
    {
        var bound = Rescaling.Compare(Rates([1, 0]), Rates([1, 0])).ConfidenceBound;
        Assert.Null(bound.Value);
        Assert.Contains("--test-demands", bound.Reason);
    }

    [Fact]
    public void T_is_asked_for_by_each_formula_that_needs_it()
    {
        static string Refusal(SegmentTable test, SegmentTable field, ComparisonOptions? options = null) =>
            Assert.Throws<BadInputException>(() => Rescaling.Compare(test, field, options)).Message;

        Assert.Matches("no test ran the segment 's1'.*--test-demands", Refusal(Rates([1, 0]), Rates([1, 1])));
        Assert.Matches(@"N/\(eT\).*--test-demands", Refusal(Rates([1]), Rates([1]), new() { Faults = 1 }));
        Assert.Matches(
            "module tests.*--test-demands",
            Refusal(Rates([1]), Rates([1]), new() { Modules = [Counts([5])] })
        );
        Assert.Matches("counts into rates.*--test-demands", Refusal(Counts([5]), Rates([1])));
        Assert.Matches("counts into rates.*--field-demands", Refusal(Rates([1]), Counts([5])));
    }

    [Fact]
    public void A_scale_factor_too_large_for_a_double_is_refused() =>
        Assert.Contains(
            "too large",
            Assert.Throws<BadInputException>(() => Rescaling.Compare(Rates([1e-300]), Rates([1e300]))).Message
        );

    private static SegmentTable Rates(double[] rates, long? demands = null) =>
        new("rates", [.. rates.Select((rate, index) => new SegmentRow(new($"s{index}", 10), null, rate))], demands);

    private static SegmentTable Counts(double[] counts, long? demands = null) =>
        new(
            "counts",
            [.. counts.Select((count, index) => new SegmentRow(new($"s{index}", 10), (long)count, count / demands))],
            demands
        );
}

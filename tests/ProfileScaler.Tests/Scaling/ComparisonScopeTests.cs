using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Profiles;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Scaling;

public sealed class ComparisonScopeTests
{
    private static readonly AssemblyCounts Shop = Build("Shop", ("Main", 100), ("Pay", 100));
    private static readonly AssemblyCounts Tax = Build("Tax", ("Rate", 100));

    [Fact]
    public void A_profile_compared_with_itself_scales_by_one_and_warns_of_nothing()
    {
        var comparison = Compare(Of(100, Shop, Tax), Of(100, Shop, Tax));
        Assert.Equal(1, comparison.ScaleFactor, 1e-12);
        Assert.Empty(comparison.Warnings);
    }

    [Fact]
    public void Code_that_was_not_instrumented_in_the_field_is_left_out_and_not_taken_as_never_run()
    {
        var comparison = Compare(Of(100, Shop, Tax), Of(100, Shop));

        Assert.Equal((1, 20), (comparison.ScaleFactor, comparison.Length));
        Assert.EndsWith("does not cover: Tax.", Assert.Single(comparison.Warnings));
        Assert.Equal(2 / 3.0, Compare(Of(100, Shop, Tax), Of(100, Shop, Build("Tax", ("Rate", 0)))).ScaleFactor, 1e-12);
    }

    [Fact]
    public void Code_that_was_not_instrumented_in_test_has_no_evidence()
    {
        var comparison = Compare(Of(100, Shop), Of(100, Shop, Tax));

        Assert.Equal((2 + (Math.E * 100)) / 3, comparison.ScaleFactor, 1e-9);
        Assert.EndsWith("taken as never tested: Tax.", Assert.Single(comparison.Warnings));
    }

    [Fact]
    public void An_idle_assembly_that_only_the_field_has_does_not_shrink_S() =>
        Assert.Equal(1, Compare(Of(100, Shop), Of(100, Shop, Build("Tax", ("Rate", 0)))).ScaleFactor);

    [Fact]
    public void Test_demands_for_which_an_assembly_was_not_instrumented_are_no_evidence_for_it()
    {
        var comparison = Compare(Of(100, Shop, Tax).Plus(Of(100, Shop)), Of(100, Shop, Tax));
        Assert.Equal((1 + 1 + 2) / 3.0, comparison.ScaleFactor, 1e-12);
    }

    [Fact]
    public void A_changed_method_loses_its_evidence_and_the_others_keep_theirs()
    {
        var comparison = Compare(Of(100, Shop), Of(100, Build("Shop", ("Main", 100), ("Pay'", 50))));

        Assert.Equal((1 + (0.5 * Math.E * 100)) / 2, comparison.ScaleFactor, 1e-9);
        Assert.Equal([false, true], comparison.Segments.Select(row => row.NeverTested));
        Assert.Equal(0.5 + (Math.Log(20) / 100), comparison.PerExecutionBound.Value!.Value, 1e-12);
        Assert.Contains(comparison.Warnings, warning =>
            warning.EndsWith("taken as never tested: Pay.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void What_weakens_a_result_is_said()
    {
        var sound = Of(100, Shop);

        Assert.StartsWith(
            "test is incomplete",
            Assert.Single(Compare(sound with { Complete = false }, sound).Warnings)
        );
        Assert.StartsWith(
            "field is incomplete",
            Assert.Single(Compare(sound, sound with { Complete = false }).Warnings)
        );
        Assert.StartsWith(
            "field records 3 failures",
            Assert.Single(Compare(sound, sound with { Failures = 3 }).Warnings)
        );
        Assert.StartsWith(
            "test counts tests as demands, and field counts runs",
            Assert.Single(
                Compare(
                    sound with
                    {
                        DemandSources = DemandSources.Tests,
                    },
                    sound with
                    {
                        DemandSources = DemandSources.Runs,
                    }
                ).Warnings
            )
        );
    }

    [Fact]
    public void A_field_of_two_versions_scales_as_the_mean_of_the_two()
    {
        var (old, changed) = (Of(100, Shop), Of(100, Build("Shop", ("Main", 100), ("Pay'", 50))));

        Assert.Equal((1 + ((1 + (0.5 * Math.E * 100)) / 2)) / 2, Compare(old, old.Plus(changed)).ScaleFactor, 1e-9);
    }

    private static Comparison Compare(Profile test, Profile field) =>
        Rescaling.Compare(test.Table("test"), field.Table("field"));
}

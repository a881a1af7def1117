using Validation.Libraries.Measures;

namespace ProfileScaler.Tests.Tools;

/// <summary>The arithmetic of the experiment on real libraries, on a case small enough to work on paper.</summary>
public sealed class ValidationMeasuresTests
{
    // There are 100 tests and 4 files. Every demand enters segment 0, ten tests enter segment 1, and none the others.
    private static readonly RankedSegment[] Segments =
    [
        new("a", "A", 1, TestRate: 1, FieldRate: 8, Contribution: 0.8, TestReach: 100, 1, ReachContribution: 0.1),
        new("b", "B", 1, TestRate: 2, FieldRate: 1, Contribution: 0.05, TestReach: 10, 1, ReachContribution: 1),
        new("c", "C", 1, TestRate: 0, FieldRate: 0.5, Contribution: 14, TestReach: 0, 0.5, ReachContribution: 14),
        new("d", "D", 1, TestRate: 0, FieldRate: 0.25, Contribution: 7, TestReach: 0, 0.25, ReachContribution: 7),
    ];

    private static readonly FaultOutcome Found = new(FaultKind.Constant, 0, FailedTests: 5, [0, 1, 2]);
    private static readonly FaultOutcome InTestedCode = new(FaultKind.Negation, 1, FailedTests: 0, [0, 2, 3]);
    private static readonly FaultOutcome InUntestedCode = new(FaultKind.Boundary, 2, FailedTests: 0, [3]);
    private static readonly FaultOutcome Harmless = new(FaultKind.Boundary, 3, FailedTests: 0, []);

    private static readonly Evidence Small = new(
        "Small",
        new(TestDemands: 100, Length: 10, 0.75, 21.85, 22.1, 1, Segments),
        Files: [new(10, [0, 1]), new(5, [0, 1, 2]), new(20, [0, 1, 3]), new(7, [0, 1, 2])],
        Reached: [0, 1, 2, 3],
        Sites: 4,
        [Found, InTestedCode, InUntestedCode, Harmless],
        Voided: 0,
        Splits: []
    );

    [Fact]
    public void A_model_errs_by_its_ratio_over_the_actual_one()
    {
        // The fault fails in 3/4 of the field and 1/20 of the tests, which is a ratio of 15.
        var errors = Predictions.Models.Select(model =>
            Math.Round(15 * Predictions.Error(Small, Found, model.Ratio), 9)
        );

        Assert.Equal([1, 8, 1, 1], errors);
        Assert.Equal([Found], Predictions.Subtle(Small));
        Assert.Equal(3, Predictions.Median([9, 1, 4, 2]));
    }

    [Fact]
    public void The_bounds_cover_the_code_in_which_faults_were_seeded()
    {
        Assert.Equal((0.75 + 0.25) / 4, Bounds.Actual(Small));
        Assert.Equal(22.1 / 0.4 / (100 * Math.E), Bounds.Rescaled(Small, segment => segment.ReachContribution), 12);
    }

    [Fact]
    public void A_segment_bounds_its_faults_only_if_it_was_tested()
    {
        // By reach the bound is about 3/10, which is below 3/4.
        Assert.True(Bounds.ExceedsByReach(Small, InTestedCode));
        Assert.False(Bounds.ExceedsByReach(Small, InUntestedCode));
    }

    [Theory]
    [InlineData("Reach", 0.25, 1 / 4.0)]
    [InlineData("Reach", 0.75, 1)]
    [InlineData("Untested first", 0.25, 0.5 / 4)]
    [InlineData("At random", 0.25, 0.25)]
    public void A_ranking_holds_the_failures_of_its_top_segments(string name, double top, double expected) =>
        Assert.Equal(expected, Rankings.ShareInTop(Small, Rankings.All.Single(each => each.Name == name).Score, top));

    [Theory]
    [InlineData("`pick`", 0)]
    [InlineData("Largest files", 2 / 3.0)]
    [InlineData("At random", 1 / 3.0)]
    public void A_chosen_file_removes_the_held_out_failures_of_the_faults_that_it_finds(string name, double expected)
    {
        // Three failures are held out. File 0 finds the fault behind two of them, and file 1 finds nothing.
        var split = new Split(Offered: [0, 1], Picks: [1, 0]);
        var chance = Choices.Rules.Single(rule => rule.Name == name).Choose(Small, split);

        Assert.Equal(expected, Choices.Removed(Small, split, chance, count: 1), 12);
    }

    [Fact]
    public void New_coverage_counts_a_segment_once_and_then_goes_by_size() =>
        Assert.Equal([2, 3, 0, 1], Choices.ByNewCoverage(Small.Comparison, Small.Files, [0, 1, 2, 3]));

    [Fact]
    public void Random_files_are_drawn_without_replacement() =>
        Assert.Equal(1 - 56 / 120.0, Choices.ChanceAtRandom(files: 10, failing: 2, count: 3), 12);
}

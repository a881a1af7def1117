using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>Why a confidence bound is 1, and what would give a claim.</summary>
/// <param name="Model">The model under which the tests prove nothing. If that is both, it is reach.</param>
/// <param name="Worst">The segment whose tests are fewest for its use. Of the untested, it is the most used.</param>
/// <param name="Trials">That segment's trials in test, under the model.</param>
/// <param name="Use">Its trials for each field demand.</param>
/// <param name="TrialsNeeded">The trials that it needs for <see cref="Target"/>.</param>
/// <param name="SegmentsShort">How many segments have fewer trials than they need for that.</param>
internal sealed record ClaimObstacle(
    EvidenceModel Model,
    ComparedSegment Worst,
    double Trials,
    double Use,
    double TrialsNeeded,
    int SegmentsShort
)
{
    /// <summary>A modest first claim to aim for, before the allowance for the field being a sample.</summary>
    public const double Target = 0.1;

    /// <summary>Class i needs pᵢ · ln(1/α)/Q tests for a bound Q. Bishop and Povyakalo (2017), eq. 36.</summary>
    public static ClaimObstacle Of(
        EvidenceModel model,
        List<(ComparedSegment Row, DemandClass Class)> classes,
        double confidence
    )
    {
        double Needed(DemandClass each) =>
            Math.Ceiling(each.Probability * ConfidenceLevel.LogInverseAlpha(confidence) / Target);

        var (row, worst) = classes.MinBy(each => (each.Class.TestsOverProbability, -each.Class.Probability));
        var segmentsShort = classes.Count(each => each.Class.Tests < Needed(each.Class));
        return new ClaimObstacle(model, row, worst.Tests, worst.Probability, Needed(worst), segmentsShort);
    }
}

using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>Why a confidence bound is 1, and what would give a claim.</summary>
/// <param name="Model">The model under which the tests prove nothing. If that is both, it is reach.</param>
/// <param name="Ordinary">What falls short and more tests can run, or null if nothing does.</param>
/// <param name="StartUp">What falls short and only another process can run again, or null if nothing does.</param>
internal sealed record ClaimObstacle(EvidenceModel Model, Shortfall? Ordinary, Shortfall? StartUp)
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

        Shortfall? Among(bool startUp)
        {
            var lacking = classes.FindAll(each =>
                each.Row.IsStartUp == startUp && each.Class.Tests < Needed(each.Class)
            );
            if (lacking.Count == 0)
            {
                return null;
            }

            var (row, worst) = lacking.MinBy(each => (each.Class.TestsOverProbability, -each.Class.Probability));
            return new Shortfall(row, worst.Tests, worst.Probability, Needed(worst), lacking.Count);
        }

        return new ClaimObstacle(model, Among(startUp: false), Among(startUp: true));
    }
}

/// <summary>Segments that have fewer trials than they need for <see cref="ClaimObstacle.Target"/>.</summary>
/// <param name="Worst">The segment whose tests are fewest for its use. Of the untested, it is the most used.</param>
/// <param name="Trials">That segment's trials in test, under the model.</param>
/// <param name="Use">Its trials for each field demand.</param>
/// <param name="TrialsNeeded">The trials that it needs.</param>
/// <param name="Segments">How many segments fall short.</param>
internal sealed record Shortfall(ComparedSegment Worst, double Trials, double Use, double TrialsNeeded, int Segments);

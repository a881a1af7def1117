using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Recommending;

/// <summary>States the tests so far and the field's use as a <see cref="MixProblem"/>, under either model.</summary>
/// <param name="options">The user's profiles and goal.</param>
/// <param name="evidence">The executions in the tests so far.</param>
/// <param name="reach">Their reach, or null if the advice goes by executions.</param>
internal sealed class ProblemBuilder(RecommendationOptions options, TestEvidence evidence, ReachEvidence? reach)
{
    public MixProblem Build(List<SegmentRow> rows, List<Candidate> candidates)
    {
        var trialsSoFar = new double[rows.Count];
        var demandsSoFar = 0.0;
        if (CountsTestsSoFar(candidates))
        {
            trialsSoFar = [.. rows.Select(row => TrialsSoFar(row.Segment.Id))];
            demandsSoFar = evidence.RequireDemands();
        }

        double[]? fieldRates = null;
        if (options.Field is not null)
        {
            fieldRates = [.. rows.Select(row => FieldRate(options.Field, row))];
        }

        double[] lengths = [.. rows.Select(row => row.Segment.Length)];
        double[] deployedLengths = [.. rows.Select(row => row.DeployedLength)];
        return new MixProblem(lengths, deployedLengths, trialsSoFar, demandsSoFar, fieldRates, candidates);
    }

    private double TrialsSoFar(string id)
    {
        if (reach is null)
        {
            return evidence.AllExecutions(id);
        }

        // A table can give reach as a share of its demands.
        return reach.Reach(id)
            ?? (evidence.RanInProgram(id) ? reach.EffectiveShare(id) * evidence.RequireDemands() : 0);
    }

    private double FieldRate(SegmentTable field, SegmentRow row) =>
        reach is null ? field.RateOf(row, DemandsOption.Field) : field.ReachShareOf(row, DemandsOption.Field);

    /// <summary>
    /// Counting the tests so far needs their number of demands. The fair mix can do without them, so a test table that
    /// lacks that number is passed over when the fair mix is all that was asked for.
    /// </summary>
    private bool CountsTestsSoFar(List<Candidate> candidates)
    {
        if (options.Test is null)
        {
            return false;
        }

        var wantsFairMixOnly = options.Goals == 0 && candidates.Count > 0;
        return options.Test.Demands is not null || !wantsFairMixOnly;
    }
}

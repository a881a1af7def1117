using ProfileScaler.Flow;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.ReportDocument;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Flow;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Reports;

[BuildsPrograms]
public sealed class FindingsTests(TripSample trip)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Analyses_that_share_a_model_give_what_each_gives_alone(bool assumesMeans)
    {
        var test = SegmentTable.Read(trip.Record("normal"));
        var flow = new FlowOptions { AssumeObservedMeans = assumesMeans };
        var options = new RecommendationOptions { Test = test, Flow = flow };

        var together = Findings.Of(new ReportInputs(options), withFairProfile: true);

        var worst = WorstCaseAnalysis.Analyze(test, options: flow);
        Assert.Equal(worst.Segments, together.Worst!.Segments);
        Assert.Equal(worst.Assumptions, together.Worst.Assumptions);

        var fair = FairAnalysis.Analyze(test, options: flow);
        Assert.Equal(fair.Segments, together.Fair!.Segments);
        Assert.Equal(fair.Assumptions, together.Fair.Assumptions);

        var holes = Recommender.Recommend(options).Holes;
        Assert.NotEmpty(holes);
        Assert.Equivalent(holes, together.Advice!.Holes, strict: true);
    }
}

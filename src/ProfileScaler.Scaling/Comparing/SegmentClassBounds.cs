using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>
/// Confidence bounds on the failure probability per field demand, which take each segment as a class of demand.
/// Bishop and Povyakalo (2017), eq. 39; the use of both models and of a sample is the project's own.
/// </summary>
/// <remarks>
/// <para>
/// A segment's trials in test stand for the class's failure-free tests, and its trials per field demand for the class's
/// probability. A trial is an execution under one model, and a demand that enters the segment under the other. The
/// larger of the two bounds holds whichever is true.
/// </para>
/// <para>
/// That bounds the mean chance of failure over the field demands that were seen. They are only a sample, so
/// <see cref="SampleBound"/> takes it to the mean over all demands. Each step gets half of α. Module tests are left
/// out, since each trial must be drawn from the program's own demands.
/// </para>
/// </remarks>
/// <param name="comparison">The comparison, with its segments and its options.</param>
/// <param name="evidence">The executions in test.</param>
/// <param name="reach">The reach in test, if it is known.</param>
internal sealed class SegmentClassBounds(Comparison comparison, TestEvidence evidence, ReachEvidence? reach)
{
    // A segment of length 0 has no source line that could hold a fault, so it is not a class.
    private readonly List<ComparedSegment> code = [.. comparison.Segments.Where(row => row.Segment.Length > 0)];
    private readonly long? sampleSize = SampleSize(comparison.Field);

    private delegate double Solver(IEnumerable<DemandClass> classes, double confidence);

    private double Confidence => comparison.Options.Confidence;

    private double ConfidenceOfEachStep => sampleSize is null ? Confidence : 1 - ((1 - Confidence) / 2);

    /// <summary>
    /// T′: the independent field demands that the use was measured on. Null if the use is taken as exact.
    /// </summary>
    public static long? SampleSize(SegmentTable field)
    {
        var size = field.ReachBasis is { IsSample: true } ? field.ReachDemands : field.Demands;

        // The use of an assembly was measured only on the demands for which it was instrumented.
        var assemblies = field.Recording?.Assemblies.GroupBy(build => build.Map.Name) ?? [];
        var covered = assemblies
            .Select(builds => builds.Sum(build => (double)build.Demands))
            .Where(demands => demands > 0);
        return size is null ? null : (long)covered.Append(size.Value).Min();
    }

    /// <summary>The comparison, with its confidence bounds.</summary>
    public Comparison AddAll()
    {
        var withheld = ReasonToWithhold();
        if (withheld is not null)
        {
            return comparison with
            {
                ConfidenceBound = withheld,
                ExactConfidenceBound = withheld,
                PerExecutionBound = withheld,
                MixedBound = withheld,
            };
        }

        var bound = UnderBothModels(ClassBounds.BinFilling);
        return comparison with
        {
            ConfidenceBound = Figure.Of(ForAllDemands(bound)),
            ExactConfidenceBound = Figure.Of(ForAllDemands(UnderBothModels(ClassBounds.Exact))),
            PerExecutionBound = Figure.Of(ClassBounds.BinFilling(code.Select(ByExecutions), Confidence)),
            MixedBound = reach is null ? ReachEvidence.Missing(comparison.Test) : Figure.Of(Mixed()),
            BoundOnSample = bound,
            Obstacle = bound < 1 ? null : Obstacle(),
        };
    }

    private Figure? ReasonToWithhold()
    {
        // Module tests add nothing to this bound, but one that failed has shown a fault in the same code.
        var failing = evidence.Profiles.FirstOrDefault(profile => profile.Failures > 0);
        if (failing is not null)
        {
            return Figure.Withheld(
                "The confidence bound holds for failure-free tests only, "
                    + $"and {failing.Name} records {Wording.Count(failing.Failures, "failure")}."
            );
        }

        if (code.Exists(row => evidence.ProgramExecutions(row.Segment.Id) is null))
        {
            return Figure.Withheld(
                $"The confidence bound needs the number of tests behind {comparison.Test.Name}: give --test-demands N."
            );
        }

        return null;
    }

    private double UnderBothModels(Solver solve)
    {
        var byExecutions = solve(code.Select(ByExecutions), ConfidenceOfEachStep);
        return reach is null ? byExecutions : Math.Max(byExecutions, solve(code.Select(ByReach), ConfidenceOfEachStep));
    }

    /// <summary>
    /// A fault can lie between the models: more executions in a demand raise its chance, but less than in proportion.
    /// Each test that entered was then at least one trial, and each field execution is at most one.
    /// </summary>
    private double Mixed()
    {
        var classes = code.Select(row => new DemandClass(
            ByReach(row).Tests,
            Math.Max(row.FieldRate, row.FieldReachShare)
        ));
        return ForAllDemands(ClassBounds.BinFilling(classes, ConfidenceOfEachStep));
    }

    private double ForAllDemands(double boundOnSample) =>
        sampleSize is null ? boundOnSample : SampleBound.Mean(boundOnSample, sampleSize.Value, ConfidenceOfEachStep);

    private ClaimObstacle Obstacle()
    {
        var failsByReach = reach is not null && ClassBounds.BinFilling(code.Select(ByReach), ConfidenceOfEachStep) >= 1;
        var classes = code.ConvertAll(row => (row, failsByReach ? ByReach(row) : ByExecutions(row)));
        return ClaimObstacle.Of(
            failsByReach ? EvidenceModel.Reach : EvidenceModel.Executions,
            classes,
            ConfidenceOfEachStep
        );
    }

    private DemandClass ByExecutions(ComparedSegment row) =>
        new(evidence.ProgramExecutions(row.Segment.Id)!.Value, row.FieldRate);

    // A profile of shares has no T, and so has no confidence bound.
    private DemandClass ByReach(ComparedSegment row) =>
        new(reach!.ProgramReach(row.Segment.Id)!.Value, row.FieldReachShare);
}

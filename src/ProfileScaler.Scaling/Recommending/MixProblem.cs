namespace ProfileScaler.Scaling.Recommending;

/// <summary>
/// The problem of choosing how many extra runs to make of each candidate, and the figures that follow.
/// </summary>
/// <remarks>
/// <para>
/// Segment j has run n(j) times in the tests so far, and one run of candidate k runs it a(k, j) times. After m(k) runs
/// of each candidate, its executions are E(j) = n(j) + Σ m(k) · a(k, j).
/// </para>
/// <para>
/// With a field profile, the objective is to minimise Σ L(j) · q'(j)/E(j), to which the rescaled bound is
/// proportional. Without one, it is to maximise Σ L(j) · ln E(j), which moves the tests towards fairness. Both
/// objectives are this project's own; see "Fair profiles" in docs/explanation/theory.md.
/// </para>
/// <para>
/// By reach, a demand that enters a segment counts as one execution of it, however often it does. Then n(j) is the
/// tests' reach, q'(j) is the share of the field's demands that enter j, and S is the scale factor by reach.
/// </para>
/// <para>
/// A segment is named by its index in <see cref="RecommendationScope.Rows"/>. An array of runs holds m(k) for each
/// candidate, or is empty for no runs.
/// </para>
/// </remarks>
/// <param name="Lengths">L(j), each segment's length, which is above 0.</param>
/// <param name="DeployedLengths">What each segment adds to L. The versions of one method share one length.</param>
/// <param name="ExecutionsSoFar">n(j), with module tests included.</param>
/// <param name="DemandsSoFar">T, the demands in the tests so far, which is 0 if nothing has been tested.</param>
/// <param name="FieldRates">q'(j), each segment's executions per field demand, if there is a field profile.</param>
/// <param name="Candidates">The candidates k.</param>
internal sealed record MixProblem(
    double[] Lengths,
    double[] DeployedLengths,
    double[] ExecutionsSoFar,
    double DemandsSoFar,
    double[]? FieldRates,
    List<Candidate> Candidates
)
{
    /// <summary>The executions that a segment counts as having if no test ran it. Bishop (2002), eq. 12.</summary>
    public const double ExecutionsIfNeverRun = 1 / Math.E;

    /// <summary>L, the length of all code in scope.</summary>
    public double TotalLength { get; } = DeployedLengths.Sum();

    /// <summary>For each segment, whether any candidate runs it.</summary>
    public bool[] Reached { get; } = FindReached(Lengths.Length, Candidates);

    /// <summary>A segment's factor in the objective: L(j) · q'(j), or with no field profile, L(j).</summary>
    public double Weight(int segment) => FieldRates is null ? Lengths[segment] : Lengths[segment] * FieldRates[segment];

    /// <summary>How much the objective improves if a segment's executions change. Fewer give a negative gain.</summary>
    public double Gain(int segment, double executionsBefore, double executionsAfter)
    {
        var before = EffectiveExecutions(segment, executionsBefore);
        var after = EffectiveExecutions(segment, executionsAfter);
        if (FieldRates is null)
        {
            return Weight(segment) * Math.Log(after / before);
        }

        return Weight(segment) * ((1 / before) - (1 / after));
    }

    /// <summary>n(j), or 1/e if no test has run the segment.</summary>
    public double EffectiveExecutionsSoFar(int segment) =>
        ExecutionsSoFar[segment] > 0 ? ExecutionsSoFar[segment] : ExecutionsIfNeverRun;

    /// <summary>E(j): each segment's executions in the tests so far and these runs together.</summary>
    public double[] ExecutionsAfter(double[] runs)
    {
        double[] executions = [.. ExecutionsSoFar];
        foreach (var (candidate, times) in Candidates.Zip(runs))
        {
            if (times > 0)
            {
                candidate.AddTrialsTo(executions, times);
            }
        }

        return executions;
    }

    /// <summary>The demands in the tests so far and these runs together.</summary>
    public double DemandsAfter(double[] runs)
    {
        var extraDemands = Candidates.Zip(runs, (candidate, times) => candidate.Demands * times).Sum();
        return DemandsSoFar + extraDemands;
    }

    /// <summary>q(j): each segment's executions per test demand after these runs. None is 0.</summary>
    public double[] RatesAfter(double[] runs)
    {
        var demands = DemandsAfter(runs);
        var executions = ExecutionsAfter(runs);
        return [.. executions.Select((count, segment) => EffectiveExecutions(segment, count) / demands)];
    }

    /// <summary>
    /// S = Σ (L(j)/L) · q'(j)/q(j), as in Bishop (2002), eq. 8. With no field profile, it is the worst candidate's.
    /// </summary>
    public double ScaleFactor(double[] testRates)
    {
        if (FieldRates is null)
        {
            return CandidateScales(testRates).Max();
        }

        var sum = 0.0;
        for (var segment = 0; segment < Lengths.Length; segment++)
        {
            sum += Lengths[segment] * FieldRates[segment] / testRates[segment];
        }

        return sum / TotalLength;
    }

    /// <summary>
    /// For each candidate, the S that it gives when taken as the field profile. Code that no candidate runs is left out
    /// of L here, since it would lower S without being evidence of anything.
    /// </summary>
    public double[] CandidateScales(double[] testRates)
    {
        var reachedLength = DeployedLengths.Where((_, segment) => Reached[segment]).Sum();
        return [.. Candidates.Select(candidate => CandidateScale(candidate, testRates, reachedLength))];
    }

    /// <summary>For each segment, whether any of these candidates runs it.</summary>
    public static bool[] FindReached(int segmentCount, List<Candidate> candidates)
    {
        var reached = new bool[segmentCount];
        foreach (var candidate in candidates)
        {
            foreach (var segment in candidate.Segments)
            {
                reached[segment] = true;
            }
        }

        return reached;
    }

    private double CandidateScale(Candidate candidate, double[] testRates, double reachedLength)
    {
        var sumPerRun = 0.0;
        for (var index = 0; index < candidate.Segments.Length; index++)
        {
            var segment = candidate.Segments[index];
            sumPerRun += Lengths[segment] * candidate.Trials[index] / testRates[segment];
        }

        var sumPerDemand = sumPerRun / candidate.Demands;
        return sumPerDemand / reachedLength;
    }

    /// <summary>
    /// The executions to divide by. A segment that never ran counts as 1/e, and a plan that adds a smaller fraction of
    /// an expected execution must not make it look worse, so 1/e is a floor. A segment whose tests so far amount to
    /// some fraction below 1/e has that fraction as its floor instead, so that it is never credited with more.
    /// </summary>
    private double EffectiveExecutions(int segment, double executions)
    {
        var floor = Math.Min(ExecutionsIfNeverRun, EffectiveExecutionsSoFar(segment));
        return Math.Max(executions, floor);
    }
}

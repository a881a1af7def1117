using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>Words what weakens the figures that rest on reach, or on the lack of it.</summary>
internal static class ReachWarnings
{
    /// <summary>
    /// A program that does more than this share of its work outside demands may serve them from there.
    /// </summary>
    private const double MostWorkOutside = 0.5;

    public static IEnumerable<string> Of(SegmentTable test, SegmentTable field)
    {
        if (!test.HasReach)
        {
            yield return $"{ReachEvidence.Missing(test).Reason} Without it, the confidence bound takes "
                + "each execution as an independent trial, which is too optimistic if few tests loop many times.";
            yield break;
        }

        if (test.ReachBasis is { IsSample: true, Demands: long followed })
        {
            yield return $"The reach of {test.Name} is from a sample, so only its {Wording.Count(followed, "demand")} "
                + "count as evidence by reach. Follow every demand of the tests.";
        }

        if (field.ReachBasis?.OutsideShare > MostWorkOutside)
        {
            yield return $"Most executions in {field.Name} were outside any demand, "
                + "and such work reaches a segment only "
                + "once for each process. If it serves demands, as a queue's worker does, the figures by reach are too "
                + "low: name the worker's method with --demand, or go by executions.";
        }
    }
}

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

    /// <summary>
    /// Start-up code is worth a word if it makes up more than this share of the scale factor by reach.
    /// </summary>
    private const double MostStartUp = 0.25;

    public static IEnumerable<string> Of(
        SegmentTable test,
        SegmentTable field,
        ImmutableArray<ComparedSegment> segments
    )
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

        var startUp = StartUpShare(field, segments);
        if (startUp > MostStartUp)
        {
            yield return FormattableString.Invariant(
                $"Start-up code makes up {100 * startUp:F0}% of the scale factor by reach, "
            )
                + "since each field demand starts a process and the tests share one. If real use shares a process too, "
                + "record it so, with --demand and 'run --per-demand'.";
        }

        if (field.ReachBasis?.OutsideShare > MostWorkOutside)
        {
            yield return $"Most executions in {field.Name} were outside any demand, "
                + "and such work reaches a segment only "
                + "once for each process. If it serves demands, as a queue's worker does, the figures by reach are too "
                + "low: name the worker's method with --demand, or go by executions.";
        }
    }

    private static double StartUpShare(SegmentTable field, ImmutableArray<ComparedSegment> segments)
    {
        var demandsAreProcesses = field.Recording is { } recording && recording.Processes >= recording.Demands;
        var ofStartUp = segments.Where(row => row.IsStartUp).Sum(row => row.ReachContribution ?? 0);
        return demandsAreProcesses && ofStartUp > 0 ? ofStartUp / segments.Sum(row => row.ReachContribution ?? 0) : 0;
    }
}

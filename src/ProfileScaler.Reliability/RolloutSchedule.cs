using ProfileScaler.Input;

namespace ProfileScaler.Reliability;

/// <summary>
/// Divides the runs of a rollout into phases, each failure-free phase joining the evidence for the next. Each phase is
/// as large as the rules that are given allow.
/// </summary>
/// <param name="Start">The tests before the first phase.</param>
/// <param name="Risk">The highest chance of a failure in one phase, if there is such a rule.</param>
/// <param name="Multiple">
/// How many times larger than the one before a phase may be, if there is such a rule. The tests come before the first.
/// </param>
internal sealed record RolloutSchedule(Rollout Start, double? Risk, double? Multiple)
{
    // Some sums have a term for each failure, so these limits keep the time of a calculation short.
    private const long MostPhases = 100_000;
    private const long MostPhasesTimesFailures = 10_000_000;

    /// <summary>The phases. There are none if the risk does not allow even one run.</summary>
    /// <exception cref="BadInputException">There would be too many phases to list.</exception>
    public ImmutableArray<RolloutPhase> Phases(long runs)
    {
        var phases = ImmutableArray.CreateBuilder<RolloutPhase>();
        var runsBefore = Start.Tests;
        long runsDone = 0;
        while (runsDone < runs)
        {
            var evidence = EvidenceAfter(runsDone);
            var allowedByRisk = Risk is null ? long.MaxValue : evidence.RunsAllowed(Risk.Value);
            var allowed = Math.Min(allowedByRisk, AllowedByMultiple(runsBefore));
            var runsInPhase = Math.Min(runs - runsDone, allowed);
            if (runsInPhase == 0)
            {
                break;
            }

            runsBefore = runsInPhase;
            runsDone += runsInPhase;
            var riskOfPhase = evidence.ChanceOfFailure(runsInPhase);
            var overallRisk = Start.ChanceOfFailure(runsDone);
            phases.Add(new RolloutPhase(runsInPhase, runsDone, riskOfPhase, overallRisk));
            RequireFew(phases.Count);
        }

        return phases.ToImmutable();
    }

    private Rollout EvidenceAfter(long runsDone)
    {
        if (runsDone > Rollout.MostTestsAndRuns - Start.Tests)
        {
            throw new BadInputException(
                "The tests and the runs of earlier phases add up to more than the limit of 2e18. "
                    + $"Give fewer --runs, or leave out {(Risk is null ? "--multiple" : "--risk")}."
            );
        }

        return new Rollout(Start.Tests + runsDone, Start.Failures, Start.Prior);
    }

    // Rounding up lets even a small phase grow. With no tests to multiply, the first phase is a single run.
    private long AllowedByMultiple(long runsBefore)
    {
        if (Multiple is null)
        {
            return long.MaxValue;
        }

        var grown = runsBefore * Multiple.Value;
        return grown >= TestCount.Most ? TestCount.Most : Math.Max(1, TestCount.RoundUp(grown));
    }

    private void RequireFew(int phases)
    {
        var failuresWithPrior = Start.Posterior.A - 1;
        if (phases <= MostPhases && phases * failuresWithPrior <= MostPhasesTimesFailures)
        {
            return;
        }

        var tooMany = Wording.Count(phases - 1, "phase");
        throw new BadInputException(
            Multiple is null
                ? $"That risk needs more than {tooMany}. Allow a higher --risk, or test more first."
                : $"That schedule needs more than {tooMany}. Allow a higher --multiple or --risk, or test more first."
        );
    }
}

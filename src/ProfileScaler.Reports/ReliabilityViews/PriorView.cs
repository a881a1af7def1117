using ProfileScaler.Input;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.ReliabilityViews;

/// <summary>States a rollout's prior, and warns where it is more hopeful than the uniform one.</summary>
internal static class PriorView
{
    /// <summary>The prior, as the object of a sentence.</summary>
    public static string Name(BetaPrior prior)
    {
        if (prior.IsUniform)
        {
            return "a uniform prior";
        }

        return prior == BetaPrior.Jeffreys ? "the Jeffreys prior" : $"the prior {Formula(prior)}";
    }

    /// <summary>The prior's parameters and its worth in tests. The summary leaves out those of the default.</summary>
    public static Entry[] Entries(Rollout rollout, RolloutQuestion asked, Action<string> warn)
    {
        var prior = rollout.Prior;
        var worth = PriorWorth.InTests(rollout, asked.Runs, asked.Confidence);
        if (worth > 0)
        {
            var uniform = new Rollout(rollout.Tests, rollout.Failures);
            warn(
                $"The prior {Formula(prior)} is more hopeful than the uniform one. Here it is worth "
                    + $"{(worth < TestCount.Most ? "" : "at least ")}{Wording.Count(worth, "failure-free test")}, "
                    + "so it needs evidence of its own. The uniform prior gives a chance of a failure of "
                    + $"{Numbers.PercentBound(uniform.ChanceOfFailure(asked.Runs))}, "
                    + $"and a bound of {Numbers.Bound(uniform.CredibleBound(asked.Confidence))}."
            );
        }
        else if (asked.AsksForMore && !prior.IsNeverHopeful)
        {
            warn(
                $"The prior {Formula(prior)} does not lower the chance of a failure, the mean or the bound here, but "
                    + "may be more hopeful than the uniform one in the other figures. Compare with --prior uniform."
            );
        }

        return
        [
            .. Parameters("prior", prior.IsUniform ? null : "Prior", (decimal)prior.Alpha, (decimal)prior.Beta),
            Entry.Count("priorWorthTests", worth > 0 ? "Its worth in failure-free tests" : null, worth),
        ];
    }

    /// <summary>The JSON has a key for each parameter, while the summary shows both on the line of the first.</summary>
    public static Entry[] Parameters(string keyPrefix, string? label, decimal alpha, decimal beta) =>
        [
            Entry.Exact($"{keyPrefix}Alpha", label, alpha) with
            {
                Text = Formula(alpha, beta),
            },
            Entry.Exact($"{keyPrefix}Beta", label: null, beta),
        ];

    private static string Formula(BetaPrior prior) => Formula((decimal)prior.Alpha, (decimal)prior.Beta);

    private static string Formula(decimal alpha, decimal beta) => FormattableString.Invariant($"Beta({alpha}, {beta})");
}

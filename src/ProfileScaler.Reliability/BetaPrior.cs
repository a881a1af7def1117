using ProfileScaler.Input;

namespace ProfileScaler.Reliability;

/// <summary>
/// What is believed of a failure probability before any test, as the distribution Beta(A, B). It says as much as the
/// uniform prior does after A − 1 failures and B − 1 passes, so a lower A or a higher B is more hopeful.
/// </summary>
public sealed record BetaPrior
{
    // The calculations have been checked over this range. Some of their sums have a term for each unit of A.
    private const double Least = 0.001;
    private const double MostAlpha = 100_000;
    private const double MostBeta = TestCount.Most;

    /// <summary>The prior Beta(<paramref name="alpha"/>, <paramref name="beta"/>).</summary>
    /// <exception cref="BadInputException">A is not from 0.001 to 10^5, or B is not from 0.001 to 10^18.</exception>
    public BetaPrior(double alpha, double beta)
    {
        if (alpha is not (>= Least and <= MostAlpha) || beta is not (>= Least and <= MostBeta))
        {
            throw new BadInputException(
                "A prior Beta(A, B) needs A from 0.001 to 1e5, and B from 0.001 to 1e18. Check --prior."
            );
        }

        Alpha = alpha;
        Beta = beta;
    }

    /// <summary>Beta(1, 1), under which every failure probability is as likely as any other.</summary>
    public static BetaPrior Uniform { get; } = new(1, 1);

    /// <summary>Beta(½, ½). Where few tests fail, it is more hopeful than the uniform prior.</summary>
    public static BetaPrior Jeffreys { get; } = new(0.5, 0.5);

    /// <summary>A, to which each failed test adds one.</summary>
    public double Alpha { get; }

    /// <summary>B, to which each passed test adds one.</summary>
    public double Beta { get; }

    internal bool IsUniform => this == Uniform;

    /// <summary>
    /// Whether no tests could make any figure better than the uniform prior's. That is so if the density,
    /// p^(A − 1) · (1 − p)^(B − 1), never falls as p rises.
    /// </summary>
    internal bool IsNeverHopeful => Alpha >= 1 && Beta <= 1;
}

using ProfileScaler.Reliability;
using ProfileScaler.Tests.Reliability;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

// The expected values were found with mpmath, at 60 digits.
public sealed class RolloutPriorTests
{
    [Theory]
    [InlineData(500, 0, 0.5, 0.5, 1000, 0.95, 0.4225534977695, 0.003832176356626, 9.815777236488e-7)]
    [InlineData(0, 0, 0.5, 0.5, 1, 0.95, 0.5, 0.9938441702976, 0.001541333133436)]
    [InlineData(1000, 3, 0.5, 0.5, 10000, 0.99, 0.9997743702266, 0.009206585700799, 0.0004951245438697)]
    [InlineData(1e12, 0, 0.5, 0.5, 1000000, 0.95, 4.999996250002e-7, 1.920729410345e-12, 4.910345585875e-16)]
    [InlineData(1e18, 2, 0.25, 7.5, 1, 0.95, 2.25e-18, 5.144097833926e-18, 3.246922996057e-19)]
    [InlineData(1e15, 100000, 0.5, 0.5, 1e9, 0.95, 0.09516298914512, 1.005212175819e-10, 9.938165111429e-11)]
    [InlineData(5, 5, 0.5, 0.5, 3, 0.6, 0.9944196428571, 0.9741812812433, 0.8554358361252)]
    [InlineData(2000, 0, 0.01, 1, 1e18, 0.95, 0.2871282634293, 1.680886144677e-6, 1.760898353487e-164)]
    [InlineData(1e9, 0, 0.5, 0.5, 1e9, 0.9999999999990905, 0.2928932187693, 2.551516750186e-8, 1.624165334337e-34)]
    [InlineData(10, 0, 1.5, 1e18, 1e18, 0.95, 0.6464466094067, 3.907363951626e-18, 1.078976413119e-19)]
    [InlineData(10, 10, 100000.0, 0.001, 1, 0.001, 0.999999990001, 0.9999973525523, 1.0)]
    public void The_figures_keep_their_digits_at_any_size(
        double tests,
        long failures,
        double alpha,
        double beta,
        double runs,
        double confidence,
        double chanceOfFailure,
        double bound,
        double lowerEnd
    )
    {
        var rollout = new Rollout((long)tests, failures, new BetaPrior(alpha, beta));

        Assert.Equal(chanceOfFailure, rollout.ChanceOfFailure((long)runs), tolerance: chanceOfFailure * 1e-11);
        Assert.Equal(bound, rollout.CredibleBound(confidence), tolerance: bound * 1e-10);
        Assert.Equal(lowerEnd, TwoSidedInterval.Credible(rollout, confidence).Lower, tolerance: lowerEnd * 1e-10);
    }

    [Fact]
    public void A_whole_prior_is_the_uniform_one_after_further_tests() => SmallStructures.Sample(200, random =>
        {
            var tests = (long)Math.Pow(10, 15 * random.NextDouble());
            var failures = random.NextInt64(Math.Min(tests, 300) + 1);
            var (alpha, beta) = (random.Next(1, 5), random.Next(2, 1000));
            var withPrior = new Rollout(tests, failures, new BetaPrior(alpha, beta));
            var uniform = new Rollout(tests + alpha + beta - 2, failures + alpha - 1);
            Func<Rollout, double>[] figures =
            [
                rollout => rollout.Mean,
                rollout => rollout.CredibleBound(0.99),
                rollout => rollout.ProbabilityAtMost(uniform.Mean),
                rollout => rollout.ChanceOfFewerThan(failures + 2, tests),
                rollout => rollout.RunsAllowed(0.3),
                rollout => TwoSidedInterval.Credible(rollout, 0.9).Lower,
                rollout => TwoSidedInterval.Credible(rollout, 0.9).Upper,
            ];
            Assert.All(figures, figure => Assert.Equal(figure(uniform), figure(withPrior), figure(uniform) * 1e-9));
        });

    // Markov's inequality puts the bound at 95% below twenty times the mean.
    [Fact]
    public void Every_prior_that_is_allowed_gives_a_bound() => SmallStructures.Sample(500, random =>
        {
            double PowerOfTen(double least, double most) =>
                Math.Pow(10, least + ((most - least) * random.NextDouble()));
            var tests = (long)PowerOfTen(-1, random.Next(19));
            var failures = Math.Min(tests, (long)PowerOfTen(-3, 5));
            var prior = new BetaPrior(PowerOfTen(-3, 5), PowerOfTen(-3, random.Next(19)));
            var rollout = new Rollout(tests, failures, prior);
            var bound = rollout.CredibleBound(0.95);

            Assert.InRange(bound, double.Epsilon, 20 * rollout.Mean);
            Assert.InRange(rollout.ProbabilityAtMost(bound), 0.95 - 1e-12, 1);
            Assert.Equal(rollout.Mean, rollout.ChanceOfFailure(1), tolerance: rollout.Mean * 1e-10);
        });

    [Fact]
    public void The_optional_figures_and_the_phases_use_the_prior()
    {
        var result = Run(
            "--tests 1000 --failures 3 --runs 1e4 --fewer-than 5 --target 0.005 --prior Jeffreys --json"
        ).Json;
        Assert.Equal(0.00848278301925, result.Number("fewerThanProbability"), 1e-13);
        Assert.Equal(0.81213618283871, result.Number("targetProbability"), 1e-13);

        var phases = Run("--tests 500 --runs 31500 --risk 50% --prior jeffreys --json").Json.Items("phases");
        Assert.Equal([1500, 6000, 24_000], phases.Select(phase => phase.Number("runs")));
    }

    [Theory]
    [InlineData("--tests 500", "1", "501", "a uniform prior")]
    [InlineData("--tests 500 --prior 1.0,1", "1", "501", "a uniform prior")]
    [InlineData("--tests 500 --prior jeffreys", "0.5", "500.5", "the Jeffreys prior")]
    [InlineData("--tests 1e18 --prior 2,3", "2", "1000000000000000003", "the prior Beta(2, 3)")]
    public void The_prior_is_stated_and_whole_parameters_stay_whole(
        string flags,
        string alpha,
        string beta,
        string name
    )
    {
        var result = Run($"{flags} --runs 10 --json").Json;

        Assert.Equal(alpha, result.GetProperty("posteriorAlpha").GetRawText());
        Assert.Equal(beta, result.GetProperty("posteriorBeta").GetRawText());
        Assert.Contains(name, Run($"{flags} --runs 10").Unwrapped, StringComparison.Ordinal);
    }

    // Over a few runs, halving the mean is worth as many tests again. Over many, the chance of a failure counts most.
    [Theory]
    [InlineData("--runs 1 --prior jeffreys", 500)]
    [InlineData("--runs 1e5 --prior jeffreys", 7090)]
    [InlineData("--runs 1 --prior 1,1001", 1000)]
    [InlineData("--runs 1 --prior uniform", 0)]
    [InlineData("--runs 1 --prior 2,0.5 --risk 0.5", 0)]
    [InlineData("--runs 1 --prior 2,2", 0)]
    public void A_hopeful_prior_warns_of_its_worth_in_tests(string flags, long worth)
    {
        var outcome = Run($"--tests 500 {flags} --json");

        Assert.Equal(worth, outcome.Json.Number("priorWorthTests"));
        Assert.Equal(worth > 0, outcome.Error.Contains("hopeful", StringComparison.Ordinal));
    }

    [Fact]
    public void The_warning_gives_the_result_under_the_uniform_prior() =>
        Assert.Matches("worth 1,000 failure-free tests.* 50%", Run("--tests 500 --runs 501 --prior 1,1001").Error);

    [Fact]
    public void A_prior_that_may_help_only_the_other_figures_still_warns() =>
        Assert.Contains(
            "other figures",
            Run("--tests 500 --runs 1 --prior 2,2 --target 0.9").Error,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("flat", "not 'flat'")]
    [InlineData("0.5", "two numbers")]
    [InlineData("0,5,0,5", "two numbers")]
    [InlineData("1,x", "two numbers")]
    [InlineData("0,1", "A from 0.001")]
    [InlineData("1,1e19", "B from 0.001 to 1e18")]
    public void A_bad_prior_is_refused(string prior, string cause) =>
        Run($"--tests 5 --runs 5 --prior {prior}").Refused("--prior", cause);

    private static Outcome Run(string flags) => Command.Run(["plan", "rollout", .. flags.Split(' ')]);
}

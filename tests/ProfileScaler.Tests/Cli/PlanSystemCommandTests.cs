using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class PlanSystemCommandTests : IDisposable
{
    private readonly ScratchFolder work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_summary_states_the_confidence_and_assumptions_and_warns_of_untested_components()
    {
        var outcome = Command.Run("plan", "system", "1oo2(a, b)", "--budget", "3000").Succeeded();

        Assert.Contains("by 9.99e-4, with 95% confidence", outcome.Unwrapped);
        Assert.Contains("Assumes that", outcome.Unwrapped);
        Assert.Contains("leaves 1 of 2 components untested", outcome.Error);
    }

    [Fact]
    public void A_target_is_reached_at_least_cost_with_the_tests_already_done()
    {
        var (done, costs) = (
            work.Write("done.csv", "component,tests\na,996\nb,0\n"),
            work.Write("costs.csv", "component,cost\na,5\nb,2\n")
        );

        var json = Command
            .Run("plan", "system", "1oo2(a, b)", "--target", "1e-3", "--tests", done, "--costs", costs, "--json")
            .Json;

        // ln 20 / 0.001 = 2995.7
        Assert.Equal(
            (2996, 2000, 4000),
            (json.Number("nMin"), json.GetProperty("tests").Number("b"), json.Number("cost"))
        );
    }

    [Theory]
    [InlineData("either --budget")]
    [InlineData("either --budget", "--budget", "10", "--target", "0.1")]
    [InlineData("1e15", "--budget", "1e16")]
    [InlineData("1e15", "--target", "1e-300")]
    public void A_missing_or_impossible_goal_is_refused(string cause, params string[] goal) =>
        Command.Run(["plan", "system", "1oo2(a, b)", .. goal]).Refused(cause);
}

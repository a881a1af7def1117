using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class GrowthCurveTests : IDisposable
{
    private const string Header = "fault,test_rate,field_rate\n";
    private const string Faults = Header + "common,0.01,0.001\nrare,0.001,0.05\nuntested,0,0.0002\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // Under test, 0.01·e^−10 + 0.001·e^−1. In the field, 0.001·e^−10 + 0.05·e^−1 + 0.0002.
    [Theory]
    [InlineData("--tests")]
    [InlineData("--time")]
    public void Each_fault_adds_its_rate_times_its_chance_of_surviving(string unit)
    {
        var result = Run(Faults, unit, "1000", "--json").Json;

        Assert.Equal(3.6833344e-4, result.Number("testRate"), 11);
        Assert.Equal(0.018594017, result.Number("fieldRate"), 9);
        Assert.Equal("rare", result.GetProperty("worstFault").GetString());
    }

    [Fact]
    public void The_curve_falls_from_the_sum_of_the_rates_to_that_of_the_fault_which_no_test_finds()
    {
        var curve = Run(Faults, "--tests", "1000", "--json").Json.GetProperty("curve").EnumerateArray().ToList();

        Assert.Equal([0, 1, 10, 100, 1e3, 1e4, 1e5, 1e6], curve.Select(point => point.Number("testing")));
        Assert.Equal(0.0512, curve[0].Number("fieldRate"), 12);
        Assert.Equal(0.0002, curve[^1].Number("fieldRate"), 12);
    }

    [Theory]
    [InlineData("--tests", 1)]
    [InlineData("--time", 1.5)]
    public void Only_a_probability_stops_at_one(string unit, double expected) =>
        Assert.Equal(expected, Run(Header + "a,0,0.7\nb,0,0.8\n", unit, "5", "--json").Json.Number("fieldRate"), 12);

    [Fact]
    public void A_probability_above_one_is_refused() =>
        Run(Header + "a,0.1,2\n", "--tests", "5").Refused("line 2", "--time");

    [Fact]
    public void Faults_are_given_by_number_or_by_table_and_not_both() =>
        Run(Faults, "--tests", "5", "--faults", "3").Refused("--faults", "--rates");

    private Outcome Run(string table, params string[] arguments) =>
        Command.Run(["bound", "growth", "--rates", scratch.Write("faults.csv", table), .. arguments]);
}

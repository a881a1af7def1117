using System.Text.Json;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

public sealed class ClassUncertaintyTests : IDisposable
{
    private const string Header = "class,tests,probability,uncertainty\n";

    // The classes of theory.md, of which the third can rise to the 0.102 of its second row.
    private const string Classes =
        Header + "c1,234,0.078,\nc2,540,0.18,0\nc3,6,0.002,0.1\nc4,720,0.24,\nc5,1500,0.5,\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Classes)]
    [InlineData(Classes + "all,3000,1,0.03\n")]
    public void Only_the_uncertain_class_is_raised_and_padded(string table)
    {
        var result = Run("bound", table, "--json").Json;

        Assert.Equal(9.985774e-4, result.Number("singleBin"), 10);
        Assert.Equal(5.092745e-2, result.Number("uncertainSingleBin"), 8);
        Assert.Equal([0, 0, 300, 0, 0], OfEachClass(result, "padding"));
    }

    // Each class needs ⌈(p + Δp) · ln 20 / 0.001⌉ tests.
    [Theory]
    [InlineData("0", 1498)]
    [InlineData("0.05", 1648)]
    public void A_plan_takes_the_larger_of_a_class_s_uncertainty_and_the_flag_s(string flag, double testsOfSecond)
    {
        var table = Header + "a,0,0.5,10%\nb,0,0.5,\n";

        var result = Run("plan", table, "--target", "1e-3", "--uncertainty", flag, "--json").Json;

        Assert.Equal([1798, testsOfSecond], OfEachClass(result, "tests"));
    }

    [Fact]
    public void An_uncertainty_above_one_is_refused() =>
        Run("bound", Header + "a,10,0.5,0.1\nb,10,0.5,10\n").Refused("line 3", "uncertainty 10 is above 1");

    private static IEnumerable<double> OfEachClass(JsonElement result, string key) =>
        result.GetProperty("classes").EnumerateArray().Select(entry => entry.Number(key));

    private Outcome Run(string verb, string table, params string[] arguments) =>
        Command.Run([verb, "classes", scratch.Write("classes.csv", table), .. arguments]);
}

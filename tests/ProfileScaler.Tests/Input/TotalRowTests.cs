using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Input;

public sealed class TotalRowTests : IDisposable
{
    private const string TwoRows = "segment;length;count\nleft;10;990\nright;10;10\n";
    private const string ThreeRows = TwoRows + "root;10;1000\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Ergebnis")]
    [InlineData("Total général")]
    [InlineData("Итого")]
    [InlineData("合計")]
    [InlineData("Sum of all")]
    public void A_total_is_left_out_in_any_known_language(string label)
    {
        var table = Read($"{ThreeRows}{label};30;2000");
        Assert.Equal(3, table.Rows.Count);
        Assert.Contains($"left out the row '{label}'", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData(ThreeRows + "Cyfanswm;30;2000", "line 5: the row 'Cyfanswm' is the sum of the rows above")]
    [InlineData(TwoRows + "Total A;20;1000\nc;1;7", "line 4: the row 'Total A' looks like a total")]
    [InlineData(TwoRows + "A Ergebnis;20;1000\nc;1;7", "line 4: the row 'A Ergebnis' looks like a total")]
    [InlineData(TwoRows + "c;1;7\nd;2;8\nB Total;3;15", "line 6: the row 'B Total' looks like a total")]
    [InlineData(TwoRows + "Total B;3;15\nc;1;7\nd;2;8", "line 4: the row 'Total B' looks like a total")]
    public void A_total_that_cannot_be_left_out_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData(TwoRows + "Cyfanswm;20;1000", "'Cyfanswm' counts as data, but adds up")]
    [InlineData(TwoRows + "Total price;3;5", "count as data: 'Total price'")]
    public void A_row_that_may_be_data_is_kept_with_a_warning(string text, string warning)
    {
        var table = Read(text);
        Assert.Equal(3, table.Rows.Count);
        Assert.Contains(warning, Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData(ThreeRows)]
    [InlineData(TwoRows + "Cart.Total();20;1000\nc;1;7")]
    public void Counts_that_add_up_as_flow_does_are_data(string text) => Assert.Empty(Read(text).Warnings);

    [Theory]
    [InlineData("a,500,0.25\nb,500,0.25\nc,1000,0.5", 3, 0)]
    [InlineData("a,500,0.5\nb,500,0.5\nCyfanswm,1000,1", 2, 1)]
    public void A_last_class_is_a_total_only_with_all_the_probability(string rows, int classes, int warnings)
    {
        var table = Table.Read(scratch.Write("t.csv", $"class,tests,probability\n{rows}"), ["class", "tests"]);
        Assert.Equal((classes, warnings), (table.Rows.Count, table.Warnings.Count));
    }

    [Fact]
    public void A_component_of_the_model_is_never_a_total()
    {
        var tests = scratch.Write("t.csv", "component,tests\na,100\nb,100\nTotal flow,200");
        var bound = Command.Run("bound", "system", "parallel(a, b, 'Total flow')", "--tests", tests, "--json");
        Assert.Equal((400, ""), (bound.Json.GetProperty("nMin").GetDouble(), bound.Error));
    }

    private Table Read(string text) => Table.Read(scratch.Write("t.csv", text), ["segment", "length"]);
}

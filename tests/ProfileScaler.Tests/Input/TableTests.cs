using System.Globalization;
using System.Text;
using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Input;

public sealed class TableTests : IDisposable
{
    private const string Head = "segment,length,count\n";
    private const string Clean = Head + "Café,0.5,1200\nb,2,7\n";

    private static readonly (string, double, long)[] CleanValues = [("Café", 0.5, 1200), ("b", 2, 7)];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("sep=;\r\nsegment;length;count\r\nCafé;0,5;1.200\r\nb;2;7")]
    [InlineData("sep=|\nsegment|length|count\nCafé|.5|1'200\nb|2|7\n\u001A")]
    [InlineData("segment\tlength\tcount\rCafé\t50%\t1,200\rb\t2.0\t7\r")]
    [InlineData(
        "The 5\" run\n# a, b\n\n COUNT ,Note,Seg ment,Length,,\n1\u00A0200,\"x\ny\", \"Café\" ,5E-01,,\n,,,\n\n7,,b,2\n"
    )]
    [InlineData(Head + "Café,\"0,5\",1.200,\nb,2,7,\n# end\n")]
    [InlineData(",segment,length,count\n0,Café,0.500,1.2e3\n1,b,2.000,7.0\n")]
    public void A_table_gives_the_same_values_however_it_is_laid_out(string text) =>
        Assert.Equal(CleanValues, Values(Read(text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void A_table_gives_the_same_values_in_any_encoding(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(folder["t.csv"], encoding.GetBytes(marked ? "\uFEFF" + Clean : Clean));
        Assert.Equal(CleanValues, Values(Table.Read(folder["t.csv"], ["segment", "length"])));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData(Head, "line 1: there are no data rows")]
    [InlineData("Title\nsegment;size\na;1", "line 2: there is no column 'length'; found 'segment', 'size'")]
    [InlineData("segment,length,Length\na,1,2", "'length' twice, in columns 2 and 3")]
    [InlineData("segment,length,count,COUNT\na,1,2,3", "'count' twice")]
    [InlineData(Head + "a,1,1,000", "line 2: the row has more cells than the header")]
    [InlineData("segment,length,count,,\na,1,1,000,", "more cells than the header")]
    [InlineData(
        "segment,length,count,note\na,1,1,200,\nb,1,5,",
        "line 2: the row has more cells than the header or other rows"
    )]
    [InlineData(
        "segment,length,count,note\na,1,1,000\nb,1,5",
        "line 2: the row has more cells than the header or other rows"
    )]
    [InlineData("segment,length,count,note\na,1,1,200,\nb,1,5,300,", "a comma may have split a number")]
    [InlineData(Head + "a,1,2\n\"b,1,2\nc,1,2\n", "line 3: the cell '\"b,1,2 c,1,2 ' has an unclosed")]
    [InlineData(Head + "5\" a,1,2\n3\" b,1,2\n", "stray quote")]
    [InlineData(Head + "\"a,1,2\n\"b\",1,2\n", "stray quote")]
    [InlineData(
        "Title\r\n" + Head + "\"a\r\nb\",1,2\r\n\r\nc,NaN,2",
        "line 6: 'NaN' in column 'length' is not a number"
    )]
    [InlineData(Head + "a,-1,2", "is negative")]
    [InlineData(Head + "a,1e400,2", "too large or too small")]
    [InlineData(Head + "a,1,2.5", "is not a whole number")]
    [InlineData(Head + "a,1,1e19", "is too large")]
    [InlineData(Head + "a,1", "line 2: column 'count' is blank")]
    [InlineData(Head + "a,1,\"1,000\"", "line 2: '1,000' in column 'count' is ambiguous")]
    [InlineData("segment;length;count;version\n1.1;1;1.000;1.2", "--decimal point or --decimal comma")]
    [InlineData("segment;length;count\na;0,5;1.000\nb;0.5;1", "is ambiguous")]
    [InlineData(Clean + "Total,9,9", "line 4: the row 'Total' looks like a total")]
    [InlineData(Clean + "Subtotal,2.5,1207\nc,1,1", "looks like a total")]
    [InlineData(Clean + Clean, "line 4: this row repeats the header")]
    [InlineData(Clean + "b,1,1", "line 4: segment 'b' is also on line 3")]
    [InlineData(Clean + "\0\u0001", "binary file or damaged text: line 4 has the control character U+0000")]
    [InlineData("PK\u0003\u0004 cut short", "damaged workbook")]
    public void What_could_be_misread_is_refused_with_its_place_and_cause(string text, string expected)
    {
        var error = Assert.Throws<BadInputException>(() => Values(Read(text)));
        Assert.StartsWith(folder["t.csv"], error.Message);
        Assert.Contains(expected, error.Message);
    }

    [Theory]
    [InlineData(DecimalMark.Point, 1.25)]
    [InlineData(DecimalMark.Comma, 1250)]
    public void The_given_decimal_mark_settles_an_ambiguous_number(DecimalMark mark, double expected) =>
        Assert.Equal(expected, Read("segment;length\na;1.250", mark).Rows[0].Number("length"));

    [Fact]
    public void A_number_that_contradicts_the_given_mark_is_refused() =>
        Assert.Contains(
            "--decimal comma",
            Assert.Throws<BadInputException>(() => Values(Read(Clean, DecimalMark.Comma))).Message
        );

    [Theory]
    [InlineData("Total,2.5,1207")]
    [InlineData("Sum:,,1207")]
    [InlineData("TOTAL (2 rows),2.5,")]
    public void A_total_under_the_data_is_left_out_with_a_warning(string total)
    {
        var table = Read(Clean + total);
        Assert.Equal(CleanValues, Values(table));
        Assert.Contains("line 4: left out", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("Sum", "Sum")]
    [InlineData("#1", "#1")]
    [InlineData("a\u00A0b", "a b")]
    [InlineData("Parse(\"x\")", "Parse(\"x\")")]
    [InlineData("\"F(a, \"\"b\"\")\"", "F(a, \"b\")")]
    public void An_unusual_name_is_data(string written, string name) =>
        Assert.Equal((name, 1, 3), Values(Read($"{Clean}{written},1,3"))[2]);

    [Theory]
    [InlineData("Sum,1,3")]
    [InlineData("# old,1,3")]
    public void A_row_that_may_not_be_data_is_kept_with_a_warning(string row) =>
        Assert.Matches("line 4: .* as data", Assert.Single(Read(Clean + row).Warnings));

    [Fact]
    public void Decimals_of_any_length_round_as_the_runtime_rounds_them()
    {
        var random = new Random(1);
        var texts = Enumerable
            .Range(0, 2000)
            .Select(n => $"{random.Next(1 << (n % 30))}.{random.NextInt64(1L << (n % 47))}")
            .ToArray();
        var table = Read(Head + string.Concat(texts.Select(text => $"a,{text},1\n")));
        Assert.Equal(
            texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            table.Rows.Select(row => row.Number("length"))
        );
    }

    [Fact]
    public void A_legacy_byte_does_not_garble_the_names_in_UTF8()
    {
        File.WriteAllBytes(folder["t.csv"], [.. Encoding.UTF8.GetBytes(Clean), 0x80, .. ",1,1"u8]);
        var table = Table.Read(folder["t.csv"], ["segment"]);
        Assert.Equal(["Café", "b", "€"], table.Rows.Select(row => row.Text("segment")));
        Assert.Contains("Windows-1252", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("Max Rate")]
    [InlineData("maxRate")]
    [InlineData("\"MAX\nRATE\"")]
    public void An_optional_column_is_found_in_any_spelling(string name)
    {
        var table = Read($"segment,length,{name}\na,1,4\nb,1");
        Assert.Equal((true, false), (table.Has("max_rate"), table.Has("rate")));
        Assert.Equal(4, table.Rows[0].Number("max_rate"));
        Assert.True(table.Rows[1].IsBlank("max_rate"));
        Assert.True(table.Rows[1].IsBlank("rate"));
    }

    [Fact]
    public void A_missing_file_a_folder_and_a_huge_file_are_refused()
    {
        using (var huge = File.Create(folder["huge.csv"]))
        {
            huge.SetLength(TableLimits.FileBytes + 1L);
        }

        Assert.Contains("does not exist", Refusal(folder["none.csv"]));
        Assert.Contains("is a folder", Refusal(folder.Root));
        Assert.Contains("limit of 512 MB", Refusal(folder["huge.csv"]));
        Assert.Contains(
            "limit of 32,767 characters",
            Refusal(folder.Write("long.csv", Head + new string('x', 32_768)))
        );
    }

    private static string Refusal(string path) =>
        Assert.Throws<BadInputException>(() => Table.Read(path, ["segment"])).Message;

    private static (string, double, long)[] Values(Table table)
    {
        table.RequireUnique("segment");
        return [.. table.Rows.Select(row => (row.Text("segment"), row.Number("length"), row.Count("count")))];
    }

    private Table Read(string text, DecimalMark mark = DecimalMark.Detect) =>
        Table.Read(folder.Write("t.csv", text), ["segment", "length"], mark);
}

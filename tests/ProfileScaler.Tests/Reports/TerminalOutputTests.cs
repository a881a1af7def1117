using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;
using ProfileScaler.Reports.ProfileViews;
using ProfileScaler.Scaling;

namespace ProfileScaler.Tests.Reports;

public sealed class TerminalOutputTests
{
    [Fact]
    public void Long_names_wrap_within_80_columns_and_lose_neither_letters_nor_figures()
    {
        var text = Print(10, (new SegmentInfo(new string('Z', 300), 1), 1.23e-9, 4.56e12));

        Assert.All(text.Split(Environment.NewLine), line => Assert.InRange(line.Length, 0, 80));

        // The name is in the table, and in the reason why the confidence bound is 1.
        Assert.Equal(2 * 300, text.Count(letter => letter == 'Z'));
        Assert.Matches(@"100% +1\.23e-9 +4\.56e12 +Z", text);
    }

    [Theory]
    [InlineData("[red]a[/] b[0]", "[red]a[/] b[0]")]
    [InlineData("{0} :smile:", "{0} :smile:")]
    [InlineData("a\u001b[2Jb\r", @"a\u001b[2Jb\u000d")]
    [InlineData("a\u202Eb\u200F", @"a\u202eb\u200f")]
    public void A_name_stays_text(string name, string printed) =>
        Assert.Contains(printed, Print(10, (new SegmentInfo(name, 1), 1, 1)));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void No_number_is_broken_however_many_stand_beside_a_long_name(int numbers)
    {
        const string Number = "1,234,567,890,123";
        var (name, output) = (new string('Z', 200), new StringWriter());
        var listing = new Listing(
            "Counts",
            [.. Enumerable.Repeat(new Column("n"), numbers), Column.Text("name")],
            [
                [.. Enumerable.Repeat(Number, numbers), name],
            ]
        );
        TerminalOutput.Write([listing, new Facts([(name, Number)])], output, colour: false);

        Assert.All(output.ToString().Split(Environment.NewLine), line => Assert.InRange(line.Length, 0, 80));
        Assert.Equal(numbers + 1, output.ToString().AsSpan().Count(Number));
        Assert.Equal(400, output.ToString().Count(letter => letter == 'Z'));
    }

    [Fact]
    public void Shortening_does_not_split_a_character() =>
        Assert.Equal("ab...", PlainText.Shorten("ab\U0001F600cdefg", 6));

    [Theory]
    [InlineData(1, "The tests' evidence holds")]
    [InlineData(1.0000000001, "In the field, the bound on failure is 1.01 times")]
    public void The_answer_comes_first_and_agrees_with_the_printed_figure(double fieldRate, string answer) =>
        Assert.StartsWith(
            $"No field demand ran code that no test ran. {answer}",
            Print(10, (new SegmentInfo("a", 1), 1, fieldRate)).ReplaceLineEndings(" ")
        );

    [Fact]
    public void Lines_are_listed_by_their_share_up_to_the_top_few()
    {
        var text = Print(2, (At(1), 1, 1), (At(2), 1, 6), (At(3), 1, 3));

        Assert.Matches(@"(?s)top 2 of 3.*60% +1 +6 +Till\.cs:2.*30% +1 +3 +Till\.cs:3", text);
        Assert.DoesNotContain("Till.cs:1", text);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Untested_code_stands_out_though_tested_code_on_its_line_or_another_weighs_more(int line)
    {
        var text = Print(1, (At(1), 1, 1000), (At(line) with { Id = "untested" }, 0, 0.5));

        Assert.Contains("1 segment ran in the field and NEVER IN A TEST", text);
        Assert.Matches($@"NEVER +0\.5 +Till\.cs:{line}", text);
    }

    [Fact]
    public void A_confidence_bound_of_one_is_said_to_claim_nothing() =>
        Assert.Matches(
            @"1 per field demand, at 95%: the tests support no\s+claim",
            Print(1, (At(1), 0, 1), (At(2), 1, 1))
        );

    [Fact]
    public void Colour_is_used_only_when_asked_for()
    {
        var (plain, coloured) = (new StringWriter(), new StringWriter());
        TerminalOutput.Write([new Paragraph("Alarm", Tone.Alarm)], plain, colour: false);
        TerminalOutput.Write([new Paragraph("Alarm", Tone.Alarm)], coloured, colour: true);

        Assert.Equal("Alarm" + Environment.NewLine, plain.ToString());
        Assert.Contains('\u001b', coloured.ToString());
    }

    private static SegmentInfo At(int line) =>
        new($"s{line}", 1)
        {
            File = @"C:\src\Till.cs",
            Line = line,
            Method = "Till.Pay",
        };

    private static string Print(int top, params (SegmentInfo Segment, double Test, double Field)[] rows)
    {
        var comparison = Rescaling.Compare(
            new SegmentTable("test", [.. rows.Select(row => new SegmentRow(row.Segment, null, row.Test))], 10),
            new SegmentTable("field", [.. rows.Select(row => new SegmentRow(row.Segment, null, row.Field))], 10)
        );
        var output = new StringWriter();
        TerminalOutput.Write(
            new ComparisonView(comparison, new SourceExcerpts([]), top).Summarize(),
            output,
            colour: false
        );
        return output.ToString();
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Scaling.Upcoming;

namespace ProfileScaler.Tests.Upcoming;

[BuildsPrograms]
public sealed partial class CarryOverTests(EditedProgram program)
{
    private const OptimizationLevel Debug = OptimizationLevel.Debug;
    private const OptimizationLevel Release = OptimizationLevel.Release;

    public static TheoryData<OptimizationLevel, OptimizationLevel> Builds =>
        new()
        {
            { Release, Release },
            { Release, Debug },
            { Debug, Debug },
            { Debug, Release },
        };

    [Theory]
    [MemberData(nameof(Builds))]
    public void Each_line_has_the_use_that_its_comment_gives(OptimizationLevel inField, OptimizationLevel inTest)
    {
        var carried = Carry(program.Record("Before", inField), program.Record("After", inTest));

        List<string> wrong = [];
        var lines = File.ReadAllLines(Repository.TestData("Upcoming/After.cs"));
        var expectations = lines
            .Index()
            .Select(line => (Line: line.Index + 1, Match: Expectation().Match(line.Item)))
            .Where(each => each.Match.Success)
            .ToList();
        foreach (var (line, match) in expectations)
        {
            var row = carried.Rows.First(row => row.Segment.Lines.Contains(line));
            var found = (100 * row.Rate!.Value).ToString("0.###", CultureInfo.InvariantCulture);

            // A segment is marked if any of its statements is, so a statement that keeps its use may be marked too.
            var isAlone = row.Segment.Lines.Length == 1;
            var isMarkedRightly =
                match.Groups[1].Value == "gets" ? row.Segment.UseIsAssumed : !(isAlone && row.Segment.UseIsAssumed);
            if (found != match.Groups[2].Value || !isMarkedRightly)
            {
                wrong.Add($"{line}: {lines[line - 1].Trim()}, but has {found}, assumed {row.Segment.UseIsAssumed}");
            }
        }

        Assert.NotEmpty(expectations);
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    [Theory]
    [MemberData(nameof(Builds))]
    public void No_segment_gets_less_use_than_the_upcoming_build_really_has(
        OptimizationLevel inField,
        OptimizationLevel inTest
    )
    {
        var sameInputs = program.Record("After", inTest);

        var carried = Carry(program.Record("Before", inField), sameInputs);

        Assert.Empty(Shortfalls.Of(carried, SegmentTable.Read(sameInputs)));
    }

    [Fact]
    public void The_arms_of_an_edited_expression_keep_their_use_if_its_test_is_the_same()
    {
        var carried = Carry(program.Field, program.Record("After"));

        var rows = carried.Rows.Where(row => row.Segment is { Method: "Edits.Ternary", Length: > 0 });
        Assert.Equal([30, 70, 100], rows.Select(row => row.Count!.Value).Distinct().Order());
    }

    [Fact]
    public void The_same_build_is_carried_over_exactly_and_nothing_is_assumed()
    {
        var field = SegmentTable.Read(program.Field);

        var carried = Carry(program.Field, program.Record("Before", below: 10));

        static IEnumerable<object> Uses(SegmentTable table) =>
            table.Rows.Select(row =>
                (object)(row.Segment.Id, row.Count, row.Rate, row.Reach, row.Segment.UseIsAssumed)
            );
        Assert.Equal(Uses(field), Uses(carried));
        Assert.Empty(carried.Doubts);
    }

    [Fact]
    public void The_same_source_in_Debug_gets_the_count_of_every_statement()
    {
        var sameInputs = program.Record("Before", Debug);

        var carried = Carry(program.Field, sameInputs);

        static IEnumerable<(string, long?)> Statements(SegmentTable table) =>
            table.Rows.Where(row => !row.Segment.Lines.IsEmpty).Select(row => (row.Segment.Place, row.Count));
        Assert.Equal(Statements(SegmentTable.Read(sameInputs)), Statements(carried));
    }

    [Fact]
    public void A_field_that_ran_two_builds_has_both_carried_over()
    {
        using var scratch = new ScratchFolder();
        var later = program.Record("After");
        Command.Run("merge", program.Field, later, "--out", scratch["both.psprof"]).Succeeded();

        var carried = Carry(scratch["both.psprof"], later);

        // The edited arm of Edits.Constant runs for one input in four, in either build.
        var rates = carried
            .Rows.Where(row => row.Segment is { Method: "Edits.Constant", Length: > 0 })
            .Select(row => row.Rate);
        Assert.Equal([1, 0.25, 1], rates);
        Assert.Empty(Shortfalls.Of(carried, SegmentTable.Read(later)));
    }

    [Fact]
    public void New_code_that_nothing_calls_is_named_and_does_not_thin_the_bound()
    {
        var carried = Carry(program.Field, program.Record("After"));

        Assert.Contains(carried.CarriedOver!.Warnings, text =>
            text.EndsWith(": Calls.NeverCalled.", StringComparison.Ordinal)
        );
        Assert.Equal(
            0,
            carried.Rows.Where(row => row.Segment.Method == "Calls.NeverCalled").Sum(row => row.DeployedLength)
        );
    }

    private static SegmentTable Carry(string field, string test) =>
        CarryOver(SegmentTable.Read(field), SegmentTable.Read(test));

    [GeneratedRegex(@"// (keeps|gets) (\d+)$")]
    private static partial Regex Expectation();
}

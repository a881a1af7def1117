using System.Globalization;
using System.Text.RegularExpressions;
using ProfileScaler.Profiles;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

/// <summary>A gentle and a hostile run of one program, which is given the argument "test" or "field".</summary>
internal sealed partial record TwoRuns(SegmentTable Test, SegmentTable Field)
{
    private const double Rounding = 1 + 1e-9;

    public static TwoRuns Of(string instrumented) => new(Run(instrumented, "test"), Run(instrumented, "field"));

    /// <summary>
    /// Asserts that each line with a comment such as "max 4" or "max unbounded" has that maximum rate.
    /// </summary>
    public static void AssertMaximaAsCommented(WorstCase worst, string sourcePath)
    {
        var comments = File.ReadLines(sourcePath)
            .Select((text, index) => (Line: index + 1, Max: MaxComment().Match(text).Groups[1].Value))
            .Where(comment => comment.Max.Length > 0)
            .ToList();
        var inFile = worst.Segments.Where(row => Path.GetFileName(row.Segment.File) == Path.GetFileName(sourcePath));
        string MaxAt(int line)
        {
            var rate = inFile.First(row => row.Segment.Lines.Contains(line)).MaxRate;
            return rate?.ToString("G9", CultureInfo.InvariantCulture) ?? "unbounded";
        }

        Assert.NotEmpty(comments);
        Assert.Empty(
            from comment in comments
            where MaxAt(comment.Line) != comment.Max
            select $"Line {comment.Line} has the maximum {MaxAt(comment.Line)}, not {comment.Max}."
        );
    }

    /// <summary>Asserts that no rate in the field is above its maximum, and that S is not above a path bound.</summary>
    public void AssertFieldIsWithin(WorstCase worst)
    {
        Assert.Empty(
            from pair in Field.Rows.Zip(worst.Segments)
            let segment = pair.First.Segment
            where segment.Length > 0 && pair.First.Rate > pair.Second.MaxRate * Rounding
            select $"{segment.Method} at {segment.Place} has the rate {pair.First.Rate}, above {pair.Second.MaxRate}."
        );
        var pathBound = worst.PathBound.Value ?? double.PositiveInfinity;
        Assert.InRange(Rescaling.Compare(Test, Field).ScaleFactor, 0, pathBound * Rounding);
    }

    private static SegmentTable Run(string instrumented, string kind)
    {
        var (outcome, profile) = TestProgram.Record(instrumented, kind);
        outcome.Succeeded();
        return SegmentTable.Of(profile, kind);
    }

    [GeneratedRegex(@"(?://|') max (\S+)$")]
    private static partial Regex MaxComment();
}
